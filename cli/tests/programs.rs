//! One test for each program under `tests/programs` and `examples`; `tests/README.md` has the format.
//!
//! A program goes through `mlc compile` and `mlvm run` optimised, at `-O0`, and then in each of the
//! `RUNS`. A debug build tests the portable dispatch loop, a release build the threaded one.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};
use support::{Folder, MLC, MLVM, Outcome, files_under, finish, first_missing, repository};

/// The other ways in which an optimised program is run. It may skip those with a word in their names.
const RUNS: &[(&str, &[&str])] = &[
    ("interpreted stress", &["--native", "never", "--gc-stress"]),
    ("native", &["--native", "always"]),
    ("native stress", &["--native", "always", "--gc-stress"]),
    ("native with forced exits", &["--native", "always", "--native-stress", "1"]),
];

struct Case {
    path: PathBuf,
    text: String,
}

impl Case {
    /// The values of the comments `; key: value`.
    fn settings(&self, key: &str) -> Vec<&str> {
        let prefix = format!("; {key}: ");
        self.text.lines().filter_map(|line| line.strip_prefix(&prefix)).map(str::trim_end).collect()
    }

    fn flags(&self, key: &str) -> impl Iterator<Item = &str> {
        self.settings(key).into_iter().flat_map(str::split_whitespace)
    }

    fn skips(&self, way: &str) -> bool {
        self.flags("skip").any(|word| word == way)
    }

    fn compile(&self, flags: &[&str], image: &Path) -> Outcome {
        let mut mlc = Command::new(MLC);
        mlc.current_dir(repository()).args(["compile", "--message-format", "short"]).args(flags);
        finish(mlc.args(self.flags("compile")).arg(&self.path).arg("-o").arg(image), b"")
    }

    fn run(&self, flags: &[&str], image: &Path) -> Outcome {
        let mut mlvm = Command::new(MLVM);
        mlvm.current_dir(repository()).arg("run").args(flags).args(self.flags("run"));
        finish(mlvm.arg(image), b"")
    }

    fn judge(&self, way: &str, outcome: &Outcome) -> Result<(), Failed> {
        let Outcome { status, stdout, stderr } = outcome;
        let fail = |why: String| Err(format!("{way}: {why}\n{stderr}").into());
        let wanted_status = self.settings("exit").first().map_or(Ok(0), |text| text.parse())?;
        if *status != Some(wanted_status) {
            return fail(format!("status {status:?}, not {wanted_status}"));
        }
        let expected = fs::read(repository().join(&self.path).with_extension("out"));
        let expected = expected.unwrap_or_default();
        if let Some(difference) = first_difference(stdout, &String::from_utf8_lossy(&expected)) {
            return fail(difference);
        }
        let wanted = self.settings("stderr");
        if let Some(missing) = first_missing(stderr, &wanted) {
            return fail(format!("standard error lacks {missing:?}"));
        }
        let errors = wanted.iter().filter(|text| text.contains("error[")).count();
        if errors > 0 && stderr.matches("error[").count() != errors {
            return fail(format!("there should be exactly {errors} errors"));
        }
        Ok(())
    }

    fn test(&self) -> Result<(), Failed> {
        let folder = Folder::new();
        let image = folder.path("case.mlbc");
        for (way, flags) in [("optimised", &[][..]), ("-O0", &["-O0"])] {
            if self.skips(way) {
                continue;
            }
            let compiled = self.compile(flags, &image);
            if compiled.status != Some(0) {
                self.judge(way, &compiled)?;
                continue;
            }
            self.judge(way, &self.run(&[], &image))?;
            // A debug build has time for only one of the native ways with each program.
            let chosen = 1 + self.text.len() % (RUNS.len() - 1);
            let has_time = |index: &usize| !cfg!(debug_assertions) || [0, chosen].contains(index);
            for (way, flags) in (0..RUNS.len())
                .filter(|_| flags.is_empty())
                .filter(has_time)
                .map(|index| RUNS[index])
            {
                if !way.split(' ').any(|word| self.skips(word)) {
                    self.judge(way, &self.run(flags, &image))?;
                }
            }
        }
        Ok(())
    }
}

fn first_difference(printed: &str, expected: &str) -> Option<String> {
    let (mut printed, mut expected) = (printed.split('\n'), expected.split('\n'));
    (1..).find_map(|line| match (printed.next(), expected.next()) {
        (None, None) => Some(None),
        (ours, right) if ours == right => None,
        (ours, right) => Some(Some(format!("line {line} is {ours:?}, not {right:?}"))),
    })?
}

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for (folder, prefix) in [("tests/programs", "tests/programs"), ("examples", "")] {
        for file in files_under(&repository().join(folder), &["scm", "ss", "ombra"]) {
            let text = String::from_utf8_lossy(&fs::read(&file).unwrap()).into_owned();
            let case = Case { path: file.strip_prefix(repository()).unwrap().into(), text };
            let name = case.path.strip_prefix(prefix).unwrap().display().to_string();
            let too_slow = cfg!(debug_assertions) && case.skips("debug");
            trials.push(Trial::test(name, move || case.test()).with_ignored_flag(too_slow));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
