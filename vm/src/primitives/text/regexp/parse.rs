//! From the notation of SRFI 115 to a tree.

use std::sync::Arc;

use super::Budget;
use super::assertion::Assertion;
use super::tree::{Backref, Node, Pattern, Repetition, Submatches};
use crate::fault::{Fault, Result};
use crate::memory::{Native, Value};
use crate::primitives::data::Walk;
use crate::primitives::text::case::case_variants;
use crate::primitives::text::char_set::{CharSet, class};
use crate::primitives::{Context, Operand};

/// The passes over a pattern are recursive, so its depth is bounded.
const DEEPEST: usize = 200;

const ONE_OR_MORE: Repetition = Repetition { least: 1, most: None, greedy: true };

/// What the enclosing forms have set.
#[derive(Clone, Copy, Default)]
struct Mode {
    ignores_case: bool,
    ascii: bool,
    ignores_submatches: bool,
    depth: usize,
}

impl Mode {
    fn any(self) -> CharSet {
        CharSet::new(if self.ascii { class::ASCII } else { class::FULL })
    }

    fn restrict(self, set: CharSet) -> CharSet {
        if self.ascii { set.intersection(&self.any()) } else { set }
    }

    /// With the other cases of its members, if case is ignored.
    fn widen(self, set: CharSet) -> CharSet {
        if !self.ignores_case {
            return set;
        }
        let cased = self.restrict(set.intersection(&CharSet::new(class::CASED)));
        set.union(&self.restrict(CharSet::of(cased.members().flat_map(case_variants))))
    }

    fn named_set(self, name: &str) -> Option<CharSet> {
        let bounds = match name {
            "any" => class::FULL,
            "nonl" => return Some(self.any().difference(&CharSet::of(['\n', '\r']))),
            "ascii" => class::ASCII,
            "lower-case" | "lower" | "upper-case" | "upper" if self.ignores_case => class::CASED,
            "lower-case" | "lower" => class::LOWER_CASE,
            "upper-case" | "upper" => class::UPPER_CASE,
            "title-case" | "title" => class::TITLE_CASE,
            "alphabetic" | "alpha" => class::LETTER,
            "numeric" | "num" | "digit" => class::DIGIT,
            "alphanumeric" | "alphanum" | "alnum" => class::LETTER_OR_DIGIT,
            "punctuation" | "punct" => class::PUNCTUATION,
            "symbol" => class::SYMBOL,
            "graphic" | "graph" => class::GRAPHIC,
            "whitespace" | "white" | "space" => class::WHITESPACE,
            "printing" | "print" => class::PRINTING,
            "control" | "cntrl" => class::OTHER,
            "hex-digit" | "xdigit" => class::HEX_DIGIT,
            _ => return None,
        };
        Some(self.restrict(CharSet::new(bounds)))
    }

    fn word(self, body: Node) -> Node {
        let ascii = self.ascii;
        let (start, end) = (Assertion::WordStart { ascii }, Assertion::WordEnd { ascii });
        Node::Sequence(vec![Node::Assert(start), body, Node::Assert(end)])
    }
}

struct Parser<'a, 'vm> {
    vm: &'vm Context,
    budget: &'a mut Budget<'vm>,
    submatches: Submatches,
    has_backrefs: bool,
}

pub fn parse(sre: Value, budget: &mut Budget<'_>) -> Result<Pattern> {
    let submatches = Submatches::default();
    let mut parser = Parser { vm: budget.vm, budget, submatches, has_backrefs: false };
    let root = parser.node(sre, Mode::default())?;
    Ok(Pattern { root, submatches: parser.submatches, has_backrefs: parser.has_backrefs })
}

fn invalid(sre: Value) -> Fault {
    Fault::error("not a valid regular expression:", &[sre])
}

impl Parser<'_, '_> {
    fn node(&mut self, sre: Value, mode: Mode) -> Result<Node> {
        self.budget.spend(2 * size_of::<Node>())?;
        let Some(pair) = sre.as_pair() else { return self.atom(sre, mode) };
        if mode.depth == DEEPEST {
            let message = format!("the regular expression is nested more than {DEEPEST} deep");
            return Err(Fault::error(message, &[]));
        }
        Walk::new(self.vm, sre).finish()?;
        let operands: Vec<_> = Walk::new(self.vm, pair.cdr()).map(|pair| pair.car()).collect();
        let mode = Mode { depth: mode.depth + 1, ..mode };
        match pair.car().as_symbol() {
            Some(head) => self.form(sre, self.vm.heap.name(head), &operands, mode),
            None if operands.is_empty() => self.set_form(sre, "char-set", &[pair.car()], mode),
            None => Err(invalid(sre)),
        }
    }

    fn atom(&mut self, sre: Value, mode: Mode) -> Result<Node> {
        let heap = &self.vm.heap;
        if let Some(character) = sre.as_char() {
            self.character(character, mode)
        } else if let Some(string) = sre.as_string() {
            self.budget.spend(string.len() * size_of::<Node>())?;
            let nodes = string.chars(heap).iter().map(|one| self.character(one, mode));
            nodes.collect::<Result<_>>().map(Node::sequence)
        } else if let Some(set) = sre.as_native::<CharSet>(heap) {
            self.class(mode.widen(set.clone()))
        } else {
            let name = heap.name(sre.as_symbol().ok_or_else(|| invalid(sre))?);
            self.named(name, mode)?.ok_or_else(|| invalid(sre))
        }
    }

    fn character(&mut self, character: char, mode: Mode) -> Result<Node> {
        if !mode.ignores_case || mode.ascii && !character.is_ascii() {
            return Ok(Node::Char(character));
        }
        self.class(mode.restrict(CharSet::of(case_variants(character).chain([character]))))
    }

    fn class(&mut self, set: CharSet) -> Result<Node> {
        self.budget.spend(size_of::<CharSet>() + set.footprint())?;
        Ok(Node::Class(Arc::new(set)))
    }

    fn named(&mut self, name: &str, mode: Mode) -> Result<Option<Node>> {
        let ascii = mode.ascii;
        Ok(Some(match name {
            "bos" => Node::Assert(Assertion::TextStart),
            "eos" => Node::Assert(Assertion::TextEnd),
            "bol" => Node::Assert(Assertion::LineStart),
            "eol" => Node::Assert(Assertion::LineEnd),
            "bow" => Node::Assert(Assertion::WordStart { ascii }),
            "eow" => Node::Assert(Assertion::WordEnd { ascii }),
            "nwb" => Node::Assert(Assertion::NoWordBoundary { ascii }),
            "bog" | "eog" if ascii => Node::Sequence(Vec::new()),
            "bog" | "eog" => Node::Assert(Assertion::GraphemeBoundary),
            "grapheme" if ascii => self.class(mode.any())?,
            "grapheme" => {
                let more = vec![Node::Assert(Assertion::WithinGrapheme), self.class(mode.any())?];
                Node::Sequence(vec![
                    self.class(mode.any())?,
                    Node::Repeat(
                        Node::Sequence(more).into(),
                        Repetition { least: 0, ..ONE_OR_MORE },
                    ),
                    Node::Assert(Assertion::GraphemeBoundary),
                ])
            }
            "word" => self.word_of(&mode.any(), mode)?,
            _ => return mode.named_set(name).map(|set| self.class(set)).transpose(),
        }))
    }

    fn word_of(&mut self, allowed: &CharSet, mode: Mode) -> Result<Node> {
        let constituents = CharSet::new(class::LETTER_OR_DIGIT).union(&CharSet::of(['_']));
        let letter = self.class(mode.restrict(constituents.intersection(allowed)))?;
        Ok(mode.word(Node::Repeat(letter.into(), ONE_OR_MORE)))
    }

    fn nodes(&mut self, sres: &[Value], mode: Mode) -> Result<Vec<Node>> {
        self.budget.spend(size_of_val(sres))?;
        let mut nodes = Vec::new();
        for &sre in sres {
            nodes.push(self.node(sre, mode)?);
        }
        Ok(nodes)
    }

    fn sequence(&mut self, sres: &[Value], mode: Mode) -> Result<Node> {
        self.nodes(sres, mode).map(Node::sequence)
    }

    fn form(&mut self, sre: Value, head: &str, operands: &[Value], mut mode: Mode) -> Result<Node> {
        if let Some((repetition, body)) = repetition(sre, head, operands)? {
            return Ok(Node::Repeat(self.sequence(body, mode)?.into(), repetition));
        }
        match head {
            ":" | "seq" => {}
            "w/case" | "w/nocase" => mode.ignores_case = head == "w/nocase",
            "w/unicode" | "w/ascii" => mode.ascii = head == "w/ascii",
            "w/nocapture" => mode.ignores_submatches = true,
            "|" | "or" => return self.alternatives(operands, mode),
            "$" | "submatch" => return self.submatch(None, operands, mode),
            "->" | "=>" | "submatch-named" => {
                let name = operands.first().and_then(|name| name.as_symbol());
                let name = self.vm.heap.name(name.ok_or_else(|| invalid(sre))?);
                return self.submatch(Some(name), &operands[1..], mode);
            }
            "backref" => return self.backref(sre, operands, mode),
            "word" => return self.sequence(operands, mode).map(|body| mode.word(body)),
            "look-ahead" | "look-behind" | "neg-look-ahead" | "neg-look-behind" => {
                let (behind, negated) = (head.ends_with("behind"), head.starts_with("neg"));
                let body = self.sequence(operands, mode)?.into();
                return Ok(Node::LookAround { body, behind, negated });
            }
            _ => return self.set_form(sre, head, operands, mode),
        }
        self.sequence(operands, mode)
    }

    fn alternatives(&mut self, sres: &[Value], mode: Mode) -> Result<Node> {
        let nodes = self.nodes(sres, mode)?;
        match nodes.iter().map(Node::as_set).collect::<Option<Vec<_>>>() {
            Some(sets) => self.class(union(&sets)),
            None => Ok(Node::Alternatives(nodes)),
        }
    }

    fn submatch(&mut self, name: Option<&str>, body: &[Value], mode: Mode) -> Result<Node> {
        if mode.ignores_submatches {
            return self.sequence(body, mode);
        }
        self.budget.spend(name.map_or(0, str::len))?;
        self.submatches.0.push(name.map(Box::from));
        let number = self.submatches.count();
        Ok(Node::Submatch(self.sequence(body, mode)?.into(), number))
    }

    fn backref(&mut self, sre: Value, operands: &[Value], mode: Mode) -> Result<Node> {
        let &[field] = operands else { return Err(invalid(sre)) };
        self.budget.spend(self.submatches.count())?;
        let known = 1..=self.submatches.count();
        let numbers: Vec<_> = match field.as_symbol() {
            Some(name) => self.submatches.named(self.vm.heap.name(name)).collect(),
            None => usize::from_value(field).filter(|n| known.contains(n)).into_iter().collect(),
        };
        if numbers.is_empty() {
            return Err(Fault::error("no earlier submatch is meant by", &[sre]));
        }
        self.budget.spend(size_of_val(&*numbers))?;
        self.has_backrefs = true;
        Ok(Node::Backref(Arc::new(Backref { numbers, ignores_case: mode.ignores_case })))
    }

    fn sets(&mut self, sres: &[Value], mode: Mode) -> Result<Vec<Arc<CharSet>>> {
        let not_a_set = |&sre| Fault::wrong_type("a pattern for one character", sre);
        let nodes = self.nodes(sres, mode)?;
        nodes
            .iter()
            .zip(sres)
            .map(|(node, sre)| node.as_set().ok_or_else(|| not_a_set(sre)))
            .collect()
    }

    /// The characters that are given alone or in strings.
    fn characters(&mut self, sre: Value, parts: &[Value]) -> Result<Vec<char>> {
        let mut characters = Vec::new();
        for part in parts {
            self.budget.spend(32 * part.as_string().map_or(1, |string| string.len()))?;
            match part.as_string() {
                Some(string) => characters.extend(string.chars(&self.vm.heap).iter()),
                None => characters.push(part.as_char().ok_or_else(|| invalid(sre))?),
            }
        }
        Ok(characters)
    }

    fn set_form(&mut self, sre: Value, head: &str, operands: &[Value], mode: Mode) -> Result<Node> {
        let set = match (head, operands) {
            ("char-set", [string]) if string.as_string().is_some() => {
                mode.widen(CharSet::of(self.characters(sre, operands)?))
            }
            ("/" | "char-range", _) => {
                mode.widen(ranges(&self.characters(sre, operands)?).ok_or_else(|| invalid(sre))?)
            }
            ("~" | "complement", _) => mode.any().difference(&union(&self.sets(operands, mode)?)),
            ("-" | "difference", [_, ..]) => {
                let sets = self.sets(operands, mode)?;
                sets[0].difference(&union(&sets[1..]))
            }
            ("&" | "and", []) => mode.any(),
            ("&" | "and", _) => {
                let (sets, full) = (self.sets(operands, mode)?, CharSet::new(class::FULL));
                let outside: Vec<_> = sets.iter().map(|set| full.difference(set).into()).collect();
                full.difference(&union(&outside))
            }
            ("word+", _) => {
                let allowed = union(&self.sets(operands, mode)?);
                return self.word_of(&allowed, mode);
            }
            _ => return Err(invalid(sre)),
        };
        self.class(set)
    }
}

/// Halving keeps the union of many sets from taking quadratic time.
fn union(sets: &[Arc<CharSet>]) -> CharSet {
    match sets {
        [] => CharSet::of([]),
        [only] => CharSet::clone(only),
        _ => {
            let (left, right) = sets.split_at(sets.len() / 2);
            union(left).union(&union(right))
        }
    }
}

/// The set with these first and last characters, if they pair up in order.
fn ranges(bounds: &[char]) -> Option<CharSet> {
    let ranges = bounds.chunks(2).map(|pair| match *pair {
        [first, last] if first <= last => Some(first as u32..last as u32 + 1),
        _ => None,
    });
    ranges.collect::<Option<_>>().map(CharSet::of_ranges)
}

/// If the form repeats something: how often, and what.
fn repetition<'a>(
    sre: Value,
    head: &str,
    operands: &'a [Value],
) -> Result<Option<(Repetition, &'a [Value])>> {
    let count = |index: usize| {
        operands.get(index).and_then(|&count| usize::from_value(count)).ok_or_else(|| invalid(sre))
    };
    let (least, most, counts) = match head {
        "*" | "zero-or-more" | "*?" | "non-greedy-zero-or-more" => (0, None, 0),
        "+" | "one-or-more" => (1, None, 0),
        "?" | "optional" | "??" | "non-greedy-optional" => (0, Some(1), 0),
        "=" | "exactly" => (count(0)?, Some(count(0)?), 1),
        ">=" | "at-least" => (count(0)?, None, 1),
        "**" | "repeated" | "**?" | "non-greedy-repeated" => {
            let is_unbounded = operands.get(1) == Some(&Value::FALSE);
            (count(0)?, if is_unbounded { None } else { Some(count(1)?) }, 2)
        }
        _ => return Ok(None),
    };
    if most.is_some_and(|most| most < least) {
        return Err(invalid(sre));
    }
    let greedy = !matches!(head, "*?" | "??" | "**?") && !head.starts_with("non-greedy");
    Ok(Some((Repetition { least, most, greedy }, &operands[counts..])))
}
