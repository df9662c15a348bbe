//! Tells the user why a program stopped before its end.

use microlisp_compiler::{Diagnostic, Report, Session, SourceMap, Span, Style, meant_call};
use microlisp_vm::{Error, ErrorKind, Frame};
use serde_json::json;

use crate::backtrace;
use crate::console::{Console, Format, headline, help_line, json_line, to_json};
use crate::failure::{Failure, Result, Status};
use crate::limits::Limits;
use crate::quote::Sources;

#[derive(Clone, Copy)]
pub struct Reporter<'a> {
    pub console: Console,
    pub limits: &'a Limits,
    pub sources: &'a Sources,
    /// What compiles for the program while it runs.
    pub session: Option<&'a Session>,
    /// The path of the program's own source.
    pub own_file: Option<&'a str>,
}

impl Reporter<'_> {
    /// The status that the program asked for, or else a failure, which has been shown if it has a place.
    pub fn report(&self, error: &Error) -> Result<u8> {
        let failure = match error.kind() {
            // As in C, only the low byte reaches the parent.
            &ErrorKind::Exit(status) => return Ok(status as u8),
            ErrorKind::Output(cause) => return Err(Failure::unwritable("the output", cause)),
            ErrorKind::BadProgram(cause) => Failure::invalid(&self.sources.program, cause),
            &ErrorKind::Limit(limit) => self.limits.reached(limit),
            ErrorKind::Compile { .. } => Failure::new(Status::Invalid, error.to_string()),
            ErrorKind::Unreadable(cause) => Failure::new(Status::Unreadable, cause),
            _ if let Some(report) = self.refusal_behind(error) => {
                return Err(self.show_refusal(&report, error.backtrace()));
            }
            _ => Failure::new(Status::Uncaught, self.describe(error)),
        };
        if error.backtrace().is_empty() {
            return Err(failure);
        }
        self.console.say(&self.render(&failure, error.backtrace()));
        Err(Failure::quiet(failure.status))
    }

    /// The error's message, with the form that a beginner may have meant by a call of no procedure.
    fn describe(&self, error: &Error) -> String {
        let message = error.to_string();
        let meant = || {
            let (file, at) = error.backtrace().iter().find_map(|frame| frame.position.as_ref())?;
            let (sources, span) = self.sources.span(file, *at)?;
            meant_call(sources.file(span)?, span)
        };
        match message.starts_with("this is called, but it is not a procedure").then(meant) {
            Some(Some(meant)) => format!("{message}; did you mean `{meant}`?"),
            _ => message,
        }
    }

    /// The compiler's own report, if the error is its refusal of a file that was being loaded.
    fn refusal_behind(&self, error: &Error) -> Option<Report> {
        let mut report = self.session?.take_report();
        report.diagnostics.retain(Diagnostic::is_error);
        error.to_string().contains(&report.diagnostics.first()?.message).then_some(report)
    }

    /// The program's own forms after a `load` are compiled only when they are reached. An error in
    /// them is still one of the source.
    fn show_refusal(&self, report: &Report, frames: &[Frame]) -> Failure {
        for diagnostic in &report.diagnostics {
            self.console.diagnostic(diagnostic, &report.sources);
        }
        let mut files = report.diagnostics.iter().map(|it| report.sources.file(it.primary.span));
        if files.any(|file| file.is_some_and(|file| Some(file.path()) == self.own_file)) {
            return Failure::quiet(Status::Invalid);
        }
        if let (Format::Human, Some(calls)) =
            (self.console.message_format, backtrace::render(frames))
        {
            self.console.say(&calls);
        }
        Failure::quiet(Status::Uncaught)
    }

    fn render(&self, failure: &Failure, frames: &[Frame]) -> String {
        let message = failure.message.as_deref().unwrap_or_default();
        let innermost = frames.iter().find(|frame| frame.position.is_some());
        let place = innermost.and_then(backtrace::place);
        let mut diagnostic = Diagnostic::error("", Span::NONE, message);
        diagnostic.help.extend(failure.help.clone());
        match self.console.message_format {
            Format::Short => {
                let line = diagnostic.render(&SourceMap::default(), Style::Short);
                place.map_or(line.clone(), |place| format!("{place}: {line}"))
            }
            Format::Json => json_line(&with_backtrace(&diagnostic, innermost, frames)),
            Format::Human => {
                let position = innermost.and_then(|frame| frame.position.as_ref());
                let mut lines = vec![headline(message)];
                match position.and_then(|(file, at)| self.sources.span(file, *at)) {
                    Some((sources, span)) => {
                        // The program's message is its own, so only the quotation is taken from here.
                        (diagnostic.primary.span, diagnostic.message) = (span, "-".into());
                        let quoted = diagnostic.render(&sources, Style::Coloured);
                        lines.extend(quoted.lines().skip(1).map(String::from));
                    }
                    None => {
                        lines.extend(place.map(|place| format!(" --> {place}")));
                        lines.extend(failure.help.as_deref().map(help_line));
                    }
                }
                lines.extend(backtrace::render(frames));
                lines.join("\n")
            }
        }
    }
}

fn with_backtrace(
    diagnostic: &Diagnostic,
    innermost: Option<&Frame>,
    frames: &[Frame],
) -> serde_json::Value {
    let mut object = to_json(diagnostic, &SourceMap::default());
    if let Some((file, at)) = innermost.and_then(|frame| frame.position.as_ref()) {
        object["file"] = file.path.as_str().into();
        (object["line"], object["end_line"]) = (at.line.into(), at.line.into());
        object["column"] = at.column.into();
        object["end_column"] = at.column.saturating_add(at.width).into();
    }
    let describe = |frame: &Frame| {
        let (file, at) = frame.position.as_ref().map(|(file, at)| (&file.path, at)).unzip();
        json!({
            "procedure": backtrace::name(frame),
            "file": file,
            "line": at.map(|at| at.line),
            "column": at.map(|at| at.column),
            "repeats": frame.repeats,
            "omitted": frame.omitted,
        })
    };
    object["backtrace"] = frames.iter().map(describe).collect();
    object
}
