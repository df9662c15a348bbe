//! What the commands themselves print: results on standard output, and messages, in the chosen
//! format, on standard error.

use std::io::{self, Write};
use std::process::ExitCode;

use anstream::AutoStream;
use anstream::adapter::strip_str;
use anstyle::AnsiColor;
use clap::{Args, ColorChoice, ValueEnum};
use microlisp_compiler::{Diagnostic, Label, SourceMap, Span, Style, escape_controls};
use serde_json::{Value, json};

use crate::blocking::Blocking;
use crate::failure::{Failure, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// With the source, labels and help
    #[default]
    Human,
    /// One line: FILE:LINE:COLUMN: error[CODE]: message
    Short,
    /// One JSON object on each line
    Json,
}

#[derive(Args, Clone, Copy, Debug, Default)]
pub struct Console {
    /// How to show errors and warnings
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: Format,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, value_name = "WHEN", value_enum, default_value_t)]
    pub color: ColorChoice,
}

pub fn print(text: impl AsRef<[u8]>) -> Result {
    let mut stdout = Blocking(io::stdout().lock());
    let written = stdout.write_all(text.as_ref()).and_then(|()| stdout.flush());
    written.map_err(|error| Failure::unwritable("to standard output", &error))
}

impl Console {
    pub fn is_coloured(self) -> bool {
        match self.color {
            ColorChoice::Auto => AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        }
    }

    /// Writes a line to standard error, without its colours if they are unwanted.
    pub fn say(self, text: &str) {
        // If standard error fails, there is nowhere left to report it.
        let _ = if self.is_coloured() {
            Blocking(AutoStream::always(io::stderr())).write_all(format!("{text}\n").as_bytes())
        } else {
            Blocking(io::stderr()).write_all(format!("{}\n", strip_str(text)).as_bytes())
        };
    }

    pub fn diagnostic(self, diagnostic: &Diagnostic, sources: &SourceMap) {
        self.say(&match self.message_format {
            Format::Human => diagnostic.render(sources, Style::Coloured) + "\n",
            Format::Short => diagnostic.render(sources, Style::Short),
            Format::Json => json_line(&to_json(diagnostic, sources)),
        });
    }

    pub fn failure(self, failure: &Failure) {
        let Some(message) = &failure.message else { return };
        let help = failure.help.as_deref();
        self.say(&match (self.message_format, help) {
            (Format::Json, _) => {
                let mut diagnostic = Diagnostic::error("", Span::NONE, message);
                diagnostic.help.extend(help.map(String::from));
                json_line(&to_json(&diagnostic, &SourceMap::default()))
            }
            (Format::Human, Some(help)) => format!("{}\n{}", headline(message), help_line(help)),
            _ => headline(message),
        });
    }

    /// The status of a command that has ended, after saying why it failed.
    pub fn conclude(self, outcome: Result<u8>) -> ExitCode {
        ExitCode::from(outcome.unwrap_or_else(|failure| {
            self.failure(&failure);
            failure.status as u8
        }))
    }
}

/// `error: MESSAGE`. A program's own message may have several lines.
pub fn headline(message: &str) -> String {
    let (red, bold) = (AnsiColor::BrightRed.on_default().bold(), anstyle::Style::new().bold());
    let lines = Vec::from_iter(message.lines().map(escape_controls));
    format!("{red}error{red:#}{bold}: {}{bold:#}", lines.join("\n       "))
}

pub fn help_line(help: &str) -> String {
    let bold = anstyle::Style::new().bold();
    format!("  = {bold}help{bold:#}: {}", escape_controls(help))
}

/// JSON allows DEL and the C1 controls in strings, but a terminal would act on them.
pub fn json_line(value: &Value) -> String {
    let escape = |c: char| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.into() };
    value.to_string().chars().map(escape).collect()
}

pub fn to_json(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let place = |label: &Label| {
        let (start, end) = (sources.position(label.span), sources.end(label.span));
        json!({
            "file": sources.file(label.span).map(|file| file.path()),
            "line": start.map(|at| at.line),
            "column": start.map(|at| at.column),
            "end_line": end.map(|(line, _)| line),
            "end_column": end.map(|(_, column)| column),
            "label": label.text,
        })
    };
    let mut object = place(&diagnostic.primary);
    object["severity"] = diagnostic.severity.name().into();
    object["code"] = Some(diagnostic.code).filter(|code| !code.is_empty()).into();
    object["message"] = diagnostic.message.as_str().into();
    object["related"] = diagnostic.secondary.iter().map(place).collect();
    object["notes"] = diagnostic.notes.as_slice().into();
    object["help"] = diagnostic.help.as_slice().into();
    object
}
