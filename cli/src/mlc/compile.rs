//! `mlc compile`: from a source file to bytecode, an executable, or the listing of a stage.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use microlisp_compiler::{Options, Stage};

use crate::failure::{Failure, Result, Status};
use crate::files::{self, Input};
use crate::output::{self, Kind};
use crate::source::{self, SourceOptions};
use crate::standalone;

#[derive(Args)]
pub struct Compile {
    /// The program, or - for standard input
    file: PathBuf,
    /// Where to write, or - for standard output; by default FILE with the extension .mlbc
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Leave out names and source positions
    #[arg(long)]
    strip: bool,
    /// Write an executable that needs no mlvm; by default FILE without its extension
    #[arg(long)]
    standalone: bool,
    /// Print a stage of compilation instead of writing bytecode
    #[arg(long, value_name = "STAGE", conflicts_with = "standalone")]
    emit: Option<Emit>,
    /// Let the source and its macros read no other file
    #[arg(long)]
    sandbox: bool,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Emit {
    /// The program with its macros expanded
    Expanded,
    /// The optimised program, with each variable's frame slot, closure slot or global
    Resolved,
}

impl Compile {
    pub fn run(&self) -> Result {
        let output = self.output()?;
        let input = Input::read(&self.file)?;
        let emit = self.emit.map(|stage| match stage {
            Emit::Expanded => Stage::Expanded,
            Emit::Resolved => Stage::Resolved,
        });
        let options = Options { strip: self.strip, emit, ..self.source.options() };
        let compilation =
            source::compiler(options, self.sandbox).compile(&input.path, &input.bytes);
        self.source.judge(&compilation.report)?;
        let inputs = compilation.inputs.iter().chain([&self.file]);
        output::protect(inputs.map(PathBuf::as_path), &output)?;
        if let Some(listing) = compilation.listing {
            return output::write(&output, listing.as_bytes(), Kind::Data);
        }
        let image = compilation.image.ok_or(Failure::quiet(Status::Invalid))?;
        let bytecode = microlisp_bytecode::encode(&image);
        if self.standalone {
            output::write(&output, &standalone::build(&bytecode)?, Kind::Executable)
        } else {
            output::write(&output, &bytecode, Kind::Data)
        }
    }

    fn output(&self) -> Result<PathBuf> {
        match &self.output {
            Some(output) => Ok(output.clone()),
            None if self.emit.is_some() => Ok("-".into()),
            None if files::is_standard_stream(&self.file) => {
                Err(Failure::new(Status::Usage, "standard input has no name to give the output")
                    .help("name the output with -o"))
            }
            None if self.standalone => {
                Ok(self.file.with_extension(std::env::consts::EXE_EXTENSION))
            }
            None => Ok(self.file.with_extension("mlbc")),
        }
    }
}
