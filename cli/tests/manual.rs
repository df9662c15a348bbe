//! Runs the examples in the README and the manual; `tests/README.md` says how they are written.

#![cfg(unix)]

mod support;

use std::fs;
use std::path::Path;

use microlisp_compiler::{Notation, is_complete};
use support::{Folder, MLC, files_under, finish, repository};

struct Block<'p> {
    /// The words after the opening fence.
    info: Vec<&'p str>,
    lines: Vec<&'p str>,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut lines, mut found) = (page.lines(), Vec::new());
    while let Some(info) = lines.find_map(|line| line.strip_prefix("```")) {
        let lines = lines.by_ref().take_while(|line| *line != "```").collect();
        found.push(Block { info: info.split_whitespace().collect(), lines });
    }
    found
}

impl Block<'_> {
    fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }

    fn file_name(&self) -> Option<&str> {
        let name = self.lines.first()?.strip_prefix(';')?.trim_start_matches([';', ' ']);
        (Path::new(name).extension().is_some_and(|own| !own.is_empty()) && !name.contains(' '))
            .then_some(name)
    }
}

/// Whether `text` is `pattern`, in which `...` stands for anything.
fn matches(pattern: &[&str], text: &str) -> bool {
    let pattern = (pattern.join("\n") + "\n").replace("\n...\n", "...");
    let text = Vec::from_iter(text.trim_end().lines().map(str::trim_end)).join("\n");
    match Vec::from_iter(pattern.trim_end().split("...")).as_slice() {
        [first, middle @ .., last] => text
            .strip_prefix(first)
            .and_then(|rest| rest.strip_suffix(last))
            .is_some_and(|rest| support::first_missing(rest, middle).is_none()),
        whole => whole == [text],
    }
}

/// Runs one `$` command, with what is typed at its prompts, and compares the other lines.
fn transcript(folder: &Folder, command: &str, lines: &[&str]) -> Result<(), String> {
    let (mut typed, mut expected) = (String::new(), Vec::new());
    for line in lines {
        match ["> ", "(debug) "].iter().find_map(|prompt| line.strip_prefix(prompt)) {
            Some(entry) => typed += &format!("{entry}\n"),
            None if !is_complete(&typed, Notation::SCHEME) => typed += &format!("{line}\n"),
            None => expected.push(*line),
        }
    }
    let path = format!("{}:{}", Path::new(MLC).parent().unwrap().display(), env!("PATH"));
    let mut shell = folder.command("sh", &["-c", &format!("exec 2>&1\n{command}")]);
    let printed = finish(shell.env("PATH", path), typed.as_bytes()).stdout;
    if matches(&expected, &printed) { Ok(()) } else { Err(format!("$ {command}\n{printed}")) }
}

fn program(folder: &Folder, block: &Block, output: Option<&Block>) -> Result<(), String> {
    folder.write("example.scm", block.text());
    let lang = block.info.iter().find_map(|word| word.strip_prefix("lang="));
    let outcome = folder.mlvm(&["run", "--lang", lang.unwrap_or("scheme"), "example.scm"]);
    let is_right = output.is_none_or(|output| matches(&output.lines, &outcome.stdout));
    if outcome.status == Some(0) && is_right {
        return Ok(());
    }
    Err(format!("{}{}{}", block.text(), outcome.stdout, outcome.stderr))
}

fn run_page(page: &str) -> Vec<Result<(), String>> {
    let folder = Folder::new();
    for example in files_under(&repository().join("examples"), &["scm", "ss", "ombra", "sld"]) {
        let name = example.strip_prefix(repository()).unwrap().to_str().unwrap();
        folder.write(name, fs::read(&example).unwrap());
    }
    let (blocks, mut results) = (blocks(page), Vec::new());
    for (index, block) in blocks.iter().enumerate() {
        let output = blocks.get(index + 1).filter(|next| next.info == ["output"]);
        if let Some(name) = block.file_name() {
            folder.write(name, block.text());
        }
        match block.info[..] {
            ["console"] => {
                for lines in block.lines.chunk_by(|_, next| !next.starts_with("$ ")) {
                    let command = lines[0].strip_prefix("$ ").expect("a command comes first");
                    results.push(transcript(&folder, command, &lines[1..]));
                }
            }
            ["scheme", "ignore"] => {}
            ["scheme", ..] if block.file_name().is_none() || output.is_some() => {
                results.push(program(&folder, block, output));
            }
            _ => {}
        }
    }
    results
}

#[test]
fn every_example_does_what_its_page_says() {
    let mut pages = files_under(&repository().join("docs"), &["md"]);
    pages.push(repository().join("README.md"));
    let (mut examples, mut wrong) = (0, String::new());
    for page in pages {
        for result in run_page(&fs::read_to_string(&page).unwrap()) {
            examples += 1;
            wrong.extend(result.err().map(|why| format!("---- {}\n{why}\n", page.display())));
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert!(examples > 20, "only {examples} examples were found");
}

#[test]
fn a_wrong_example_is_noticed() {
    let page = "```console\n$ mlvm eval '(+ 1 2)'\n4\n$ mlvm eval '(list 1 2)'\n(1 ...)\n```\n\
                ```scheme\n(display 1)\n```\n```output\n2\n```\n```scheme\n(car 1)\n```\n";
    assert_eq!(
        Vec::from_iter(run_page(page).iter().map(Result::is_ok)),
        [false, true, false, false]
    );
}
