//! The options of every command that reads source, and the way from an input file to an image.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use microlisp_bytecode::{Image, Verified};
use microlisp_compiler::{
    Compiler, DIALECTS, Dialect, Encoding, FileSystem, NoFiles, Options, Report, Severity,
    SourceMap,
};

use crate::console::Console;
use crate::failure::{Failure, Result, Status};
use crate::files::{Disk, Input};
use crate::quote::Sources;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Source options")]
pub struct SourceOptions {
    /// The dialect; by default from a `#lang` or `; lang:` line, or else the extension
    #[arg(long, value_name = "NAME", value_parser = dialects(), ignore_case = true)]
    pub lang: Option<&'static Dialect>,
    /// Also look here for libraries and included files, before the folders of MICROLISP_PATH
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// The encoding of source files, such as utf-8, cp1251 or koi8-r; by default it is detected
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Give MicroLisp Scheme's exact numbers: (/ 3 2) is 3/2
    #[arg(long)]
    exact: bool,
    /// Print the value of each top-level expression
    #[arg(long, overrides_with = "no_echo")]
    echo: bool,
    /// Print no top-level values, even in a dialect that does
    #[arg(long)]
    no_echo: bool,
    /// -O0 turns optimisation off; -O1 is the default
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=1))]
    level: Option<u8>,
    /// Fail if there are warnings
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    pub console: Console,
}

fn dialects() -> impl TypedValueParser<Value = &'static Dialect> {
    PossibleValuesParser::new(DIALECTS.iter().map(|dialect| dialect.name))
        .try_map(|name| Dialect::named(&name).ok_or("unknown dialect"))
}

/// A program, with its source if it has just been compiled.
pub struct Loaded {
    pub image: Image,
    pub sources: SourceMap,
}

impl SourceOptions {
    pub fn options(&self) -> Options {
        Options {
            lang: self.lang,
            include_dirs: self.include.clone(),
            encoding: self.encoding,
            exact: self.exact,
            echo: (self.echo || self.no_echo).then_some(self.echo),
            optimise: self.level != Some(0),
            ..Options::default()
        }
    }

    /// Where to find the source of the program in `input`.
    pub fn sources(&self, compiled: SourceMap, input: Input) -> Sources {
        Sources { compiled, program: input.path, encoding: self.encoding }
    }

    /// Shows a report, and fails if it has errors, or warnings that are denied.
    pub fn judge(&self, report: &Report) -> Result {
        for diagnostic in &report.diagnostics {
            self.console.diagnostic(diagnostic, &report.sources);
        }
        match report.diagnostics.iter().map(|diagnostic| diagnostic.severity).max() {
            Some(Severity::Error) => Err(Failure::quiet(Status::Invalid)),
            Some(Severity::Warning) if self.deny_warnings => {
                Err(Failure::new(Status::Invalid, "warnings are denied by --deny-warnings"))
            }
            _ => Ok(()),
        }
    }

    /// Decodes bytecode, or compiles source. Only then is the compiler made.
    pub fn load(&self, input: &Input, compiler: impl FnOnce() -> Compiler) -> Result<Loaded> {
        if input.is_bytecode() {
            return Ok(Loaded { image: decode(input)?, sources: SourceMap::default() });
        }
        let compilation = compiler().compile(&input.path, &input.bytes);
        self.judge(&compilation.report)?;
        let image = compilation.image.ok_or(Failure::quiet(Status::Invalid))?;
        Ok(Loaded { image, sources: compilation.report.sources })
    }
}

/// A compiler for this VM's primitives, which reads from the disk unless it is in the `sandbox`.
pub fn compiler(mut options: Options, sandbox: bool) -> Compiler {
    let path = std::env::var_os("MICROLISP_PATH").filter(|_| !sandbox).unwrap_or_default();
    let folders = std::env::split_paths(&path).filter(|folder| !folder.as_os_str().is_empty());
    options.include_dirs.extend(folders);
    let files: Arc<dyn FileSystem> = if sandbox { Arc::new(NoFiles) } else { Arc::new(Disk) };
    Compiler::new(microlisp_vm::signatures(), files, options).with_macro_vm(microlisp_vm::macro_vm)
}

pub fn decode(input: &Input) -> Result<Image> {
    microlisp_bytecode::decode(&input.bytes).map_err(|error| Failure::invalid(&input.path, error))
}

pub fn verify(input: &Input, image: Image) -> Result<Verified> {
    Verified::new(image).map_err(|error| Failure::invalid(&input.path, error))
}
