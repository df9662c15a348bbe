//! Records debug information while code is emitted: sources, inlined calls and variables.

use crate::core::{Inlining, Lambda, Program, Site, Variable};
use crate::source::{SourceMap, Span};
use microlisp_bytecode::{
    Home, InlinedCall, Instruction, Place, Position, ProcedureDebug, SourceFile, VariableDebug,
};
use rustc_hash::FxHashMap;

pub struct Recorder<'p, 'a> {
    program: &'p Program<'a>,
    sources: &'p SourceMap,
    /// The files that positions have named, and the image's number for each.
    files: Vec<SourceFile>,
    file_numbers: FxHashMap<u32, u32>,

    // The rest is about the procedure in hand. Instructions are counted as they were emitted.
    origins: Vec<Origin>,
    inlined: Vec<InlinedCall>,
    inlined_numbers: FxHashMap<Inlining, u32>,
    /// The inlined call that stands for the label whose code is being emitted.
    label: Option<u32>,
    /// The first jump to each label.
    entries: FxHashMap<Variable, Origin>,
    variables: Vec<VariableDebug>,
    /// The entries of `variables` that are still in scope.
    open: Vec<usize>,
}

/// A span, and the entry of `inlined` that it is within.
type Origin = (Span, Option<u32>);

impl<'p, 'a> Recorder<'p, 'a> {
    pub fn new(program: &'p Program<'a>, sources: &'p SourceMap) -> Self {
        Recorder {
            program,
            sources,
            files: Vec::new(),
            file_numbers: FxHashMap::default(),
            origins: Vec::new(),
            inlined: Vec::new(),
            inlined_numbers: FxHashMap::default(),
            label: None,
            entries: FxHashMap::default(),
            variables: Vec::new(),
            open: Vec::new(),
        }
    }

    pub fn into_files(self) -> Vec<SourceFile> {
        self.files
    }

    /// Attributes to `site` the instructions before `end` that have no source yet.
    pub fn attribute(&mut self, end: u32, site: Site) {
        let origin = self.origin(site);
        self.origins.resize(end as usize, origin);
    }

    fn origin(&mut self, site: Site) -> Origin {
        let Some(inlining) = site.within else { return (site.span, self.label) };
        if let Some(&number) = self.inlined_numbers.get(&inlining) {
            return (site.span, Some(number));
        }
        let (name, call) = self.program.inlining(inlining);
        let call = crate::deep(|| self.origin(call));
        let number = self.add_call(name, call);
        self.inlined_numbers.insert(inlining, number);
        (site.span, Some(number))
    }

    fn add_call(&mut self, name: &str, (span, within): Origin) -> u32 {
        let position = self.position(span);
        self.inlined.push(InlinedCall { name: name.into(), position, within });
        self.inlined.len() as u32 - 1
    }

    pub fn note_entry(&mut self, label: Variable, site: Site) {
        let origin = self.origin(site);
        self.entries.entry(label).or_insert(origin);
    }

    /// Starts the code of a label, which a backtrace shows as a call from the first jump to it.
    /// The result is for [`Self::leave`].
    pub fn enter(&mut self, label: Variable, lambda: &Lambda<'a>, site: Site) -> Option<u32> {
        let call = self.entries.get(&label).copied().unwrap_or_else(|| self.origin(site));
        let is_shown = !lambda.name.is_empty() && lambda.span != Span::NONE;
        let inside =
            if is_shown { Some(self.add_call(lambda.name, call)) } else { self.origin(site).1 };
        std::mem::replace(&mut self.label, inside)
    }

    pub fn leave(&mut self, outside: Option<u32>) {
        self.label = outside;
    }

    pub fn open(&mut self, variable: Variable, home: Home, boxed: bool, start: u32) {
        let name = self.program.name_of(variable);
        if !name.is_empty() {
            self.open.push(self.variables.len());
            self.variables.push(VariableDebug {
                name: name.into(),
                home,
                boxed,
                start,
                end: start,
            });
        }
    }

    pub fn open_count(&self) -> usize {
        self.open.len()
    }

    /// Ends the scope of all but the first `kept` open variables.
    pub fn close(&mut self, kept: usize, end: u32) {
        self.open.drain(kept..).for_each(|index| self.variables[index].end = end);
    }

    /// `positions` gives the index in `code` of each instruction as it was emitted.
    pub fn finish(
        &mut self,
        lambda: &Lambda<'a>,
        code: &[Instruction],
        positions: &[u32],
    ) -> ProcedureDebug {
        let mut places: Vec<Place> = Vec::new();
        let mut last_origin = None;
        for (origin, pair) in
            std::mem::take(&mut self.origins).into_iter().zip(positions.windows(2))
        {
            if pair[0] == pair[1] || last_origin == Some(origin) {
                continue;
            }
            let place =
                Place { start: pair[0], position: self.position(origin.0), within: origin.1 };
            let line = |place: &Place| (place.position.map(|p| (p.file, p.line)), place.within);
            // Columns matter only for what can fail, or be waiting in a backtrace.
            if is_blamed(code[pair[0] as usize]) || places.last().map(line) != Some(line(&place)) {
                places.push(place);
                last_origin = Some(origin);
            }
        }
        let mut variables = std::mem::take(&mut self.variables);
        variables.retain_mut(|variable| {
            variable.start = positions[variable.start as usize];
            variable.end = positions[variable.end as usize];
            variable.start < variable.end
        });
        self.inlined_numbers.clear();
        self.entries.clear();
        ProcedureDebug {
            name: lambda.name.into(),
            library: lambda.span == Span::NONE,
            position: self.position(lambda.span),
            places,
            inlined: std::mem::take(&mut self.inlined),
            variables,
        }
    }

    fn position(&mut self, span: Span) -> Option<Position> {
        let position = self.sources.position(span)?;
        let file = *self.file_numbers.entry(position.file).or_insert_with(|| {
            let file = self.sources.file(span).expect("it has a position");
            self.files.push(SourceFile { path: file.path().into(), checksum: file.checksum() });
            self.files.len() as u32 - 1
        });
        Some(Position { file, ..position })
    }
}

fn is_blamed(instruction: Instruction) -> bool {
    use Instruction::{Call, Global, Primitive, SetGlobal, TailCall};
    matches!(instruction, Call(_) | TailCall(_) | Primitive(_) | Global(_) | SetGlobal(_))
}
