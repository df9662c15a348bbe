//! Diagnostics as text. Whatever the source holds, the result is short and safe for a terminal.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Label, Severity};
use crate::source::{File, SourceMap};

/// The most characters of one message or label that are shown.
const LONGEST_MESSAGE: usize = 400;
/// The most bytes of a line that are shown on either side of a label's start.
const CONTEXT: usize = 240;
/// A span of more lines is marked on its first line alone.
const TALLEST_SPAN: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// One line: `FILE:LINE:COLUMN: error[CODE]: message`.
    Short,
    /// With the source, labels and help.
    Plain,
    /// The same in colour.
    Coloured,
}

impl Diagnostic {
    /// The diagnostic as text, without a final newline.
    pub fn render(&self, sources: &SourceMap, style: Style) -> String {
        match style {
            Style::Short => self.one_line(sources),
            Style::Plain => Renderer::plain().render(&[self.group(sources)]),
            Style::Coloured => Renderer::styled().render(&[self.group(sources)]),
        }
    }

    fn one_line(&self, sources: &SourceMap) -> String {
        let span = self.primary.span;
        let place = sources.file(span).zip(sources.position(span)).map(|(file, at)| {
            format!("{}:{}:{}: ", escape_controls(file.path()), at.line, at.column)
        });
        let (severity, message) = (self.severity.name(), presentable(&self.message));
        let code = if self.code.is_empty() { String::new() } else { format!("[{}]", self.code) };
        format!("{}{severity}{code}: {message}", place.unwrap_or_default())
    }

    fn group<'s>(&'s self, sources: &'s SourceMap) -> Group<'s> {
        let level = match self.severity {
            Severity::Note => Level::NOTE,
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let title = level.primary_title(presentable(&self.message));
        let title = if self.code.is_empty() { title } else { title.id(self.code) };
        let mut group = Group::with_title(title);
        let secondary = self.secondary.iter().map(|label| (AnnotationKind::Context, label));
        let mut excerpts: Vec<Excerpt<'s>> = Vec::new();
        for (kind, label) in [(AnnotationKind::Primary, &self.primary)].into_iter().chain(secondary)
        {
            let Some(file) = sources.file(label.span) else { continue };
            let excerpt = Excerpt::new(file, kind, label);
            match excerpts.iter_mut().find(|earlier| earlier.can_join(&excerpt)) {
                Some(earlier) => earlier.join(excerpt),
                None => excerpts.push(excerpt),
            }
        }
        for excerpt in excerpts {
            group = excerpt.add_to(group);
        }
        let notes = self.notes.iter().map(|text| Level::NOTE.message(presentable(text)));
        let help = self.help.iter().map(|text| Level::HELP.message(presentable(text)));
        group.elements(notes).elements(help)
    }
}

/// A stretch of one file, with the labels in it. The first label gives the excerpt its heading.
struct Excerpt<'s> {
    file: &'s File,
    shown: Range<usize>,
    /// Whether it is a part of one very long line, and not whole lines.
    is_cut: bool,
    labels: Vec<(AnnotationKind, Range<usize>, &'s str)>,
}

impl<'s> Excerpt<'s> {
    fn new(file: &'s File, kind: AnnotationKind, label: &'s Label) -> Self {
        let (text, mut range) = (file.text(), file.range(label.span));
        let [first, last] = [range.start, range.end].map(|at| file.line_and_column(at).0);
        let line = file.line_range(first);
        let mut shown = line.start..file.line_range(last).end;
        if last - first >= TALLEST_SPAN || shown.len() > 2 * CONTEXT {
            shown = line.clone();
        }
        let is_cut = line.len() > 2 * CONTEXT;
        if is_cut {
            let start = text.floor_char_boundary(range.start.saturating_sub(CONTEXT));
            let end = text.floor_char_boundary(range.start + CONTEXT);
            shown = start.max(line.start)..end.min(line.end);
        }
        range.end = range.end.min(shown.end);
        Excerpt { file, shown, is_cut, labels: vec![(kind, range, &label.text)] }
    }

    /// The renderer folds the lines between two labels, but it has to look at them all.
    fn can_join(&self, other: &Excerpt<'s>) -> bool {
        const FARTHEST: usize = 8 << 10;
        let distance = self.shown.start.abs_diff(other.shown.start);
        std::ptr::eq(self.file, other.file) && !self.is_cut && !other.is_cut && distance < FARTHEST
    }

    fn join(&mut self, other: Excerpt<'s>) {
        self.shown = self.shown.start.min(other.shown.start)..self.shown.end.max(other.shown.end);
        self.labels.extend(other.labels);
    }

    fn add_to(self, group: Group<'s>) -> Group<'s> {
        let Excerpt { file, shown, is_cut, labels } = self;
        let path = escape_controls(file.path());
        let (line, column) = file.line_and_column(labels[0].1.start);
        let origin = Origin::path(path.clone()).line(line as usize).char_column(column as usize);
        if file.text().is_empty() {
            return group.element(Origin::path(path));
        }
        let visible = |range: Range<usize>| file.text()[range].chars().map(picture);
        let offset = |at: usize| visible(shown.start..at).map(char::len_utf8).sum::<usize>();
        let annotations = labels.into_iter().map(|(kind, range, text)| {
            let label = (!text.is_empty()).then(|| presentable(text));
            kind.span(offset(range.start)..offset(range.end)).label(label)
        });
        let snippet = Snippet::source(visible(shown.clone()).collect::<String>())
            .line_start(file.line_and_column(shown.start).0 as usize)
            .annotations(annotations);
        // The renderer would count the columns of a cut line from the cut.
        if is_cut {
            group.element(origin).element(snippet)
        } else {
            group.element(snippet.path(path))
        }
    }
}

/// Whether a terminal would act on `character`, or reorder the text around it.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One visible character for each character of a source line, so that columns stay right.
fn picture(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\n' | '\t' => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(' '),
        _ if is_unsafe(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// `text` with each control character written as Scheme writes it in a string: `\x1b;`.
pub fn escape_controls(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let escape = |c| if is_unsafe(c) { format!("\\x{:x};", u32::from(c)) } else { c.into() };
    text.chars().map(escape).collect()
}

/// Messages quote names, which may be of any length. The middle of a long one is left out.
fn presentable(text: &str) -> Cow<'_, str> {
    if text.chars().nth(LONGEST_MESSAGE).is_none() {
        return escape_controls(text);
    }
    let head = &text[..text.floor_char_boundary(LONGEST_MESSAGE / 4)];
    let tail = &text[text.floor_char_boundary(text.len() - LONGEST_MESSAGE / 4)..];
    format!("{}...{}", escape_controls(head), escape_controls(tail)).into()
}
