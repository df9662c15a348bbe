//! The commonest slips of a beginner, who writes Lisp as mathematics is written.
//!
//! ```text
//! (x + 1)   =>   (+ x 1)          sq(3)   =>   (sq 3)          ((+ x 1))   =>   (+ x 1)
//! ```
//!
//! Each of these shapes is also good Scheme, so it counts as a slip only once something has failed.

use super::{Text, everything, items};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Syntax;
use rustc_hash::FxHashMap;

const OPERATORS: [&str; 9] = ["+", "-", "*", "/", "=", "<", ">", "<=", ">="];
const LONGEST_SHOWN: usize = 60;

/// The code of the expander's warning that an operator is no procedure.
const NOT_CALLABLE: &str = "SX10";

pub struct Slip {
    /// The list that is called by mistake.
    pub call: Span,
    pub meant: String,
    /// Where the slip itself is reported.
    causes: Vec<Span>,
    /// Where it may cause further errors.
    effects: Vec<Span>,
}

pub fn all(text: &Text<'_>) -> Vec<Slip> {
    let lists = [text.forms].into_iter().chain(everything(text.forms).map(items));
    let calls = lists.enumerate().flat_map(|(index, list)| {
        let owner = list.first().filter(|_| index > 0);
        let operands = &list[usize::from(owner.is_some())..];
        operands.windows(2).filter_map(move |pair| name_outside(text, pair, owner))
    });
    let others =
        everything(text.forms).filter_map(|form| infix(text, form).or_else(|| doubled(text, form)));
    calls.chain(others).collect()
}

/// The source of a part, unless it is long.
fn shown<'t>(text: &'t Text<'_>, syntax: &Syntax<'_>) -> &'t str {
    let source = text.source(syntax.span);
    if source.len() > LONGEST_SHOWN || source.contains('\n') { "..." } else { source }
}

fn call_of<'a>(
    text: &Text<'_>,
    operator: &str,
    operands: impl Iterator<Item = &'a Syntax<'a>>,
) -> String {
    let operands = operands.take(8).map(|operand| shown(text, operand).trim_matches(','));
    format!("({})", Vec::from_iter([operator].into_iter().chain(operands)).join(" "))
}

fn infix(text: &Text<'_>, form: &Syntax<'_>) -> Option<Slip> {
    let parts @ [first, operator, _, ..] = items(form) else { return None };
    let operator = text.word(operator).filter(|word| OPERATORS.contains(word))?;
    let between = || parts.iter().skip(1).step_by(2);
    let is_regular =
        parts.len() % 2 == 1 && between().all(|each| text.word(each) == Some(operator));
    is_regular.then(|| Slip {
        call: form.span,
        meant: call_of(text, operator, parts.iter().step_by(2)),
        causes: vec![first.span],
        effects: between().map(|each| each.span).collect(),
    })
}

fn doubled(text: &Text<'_>, form: &Syntax<'_>) -> Option<Slip> {
    let [inner] = items(form) else { return None };
    let (operator, operands) = items(inner).split_first()?;
    let meant = call_of(text, text.word(operator)?, operands.iter());
    Some(Slip { call: form.span, meant, causes: vec![inner.span], effects: Vec::new() })
}

/// `owner` starts the list in which the `pair` stands, and so has been given an operand too many.
fn name_outside(text: &Text<'_>, pair: &[Syntax<'_>], owner: Option<&Syntax<'_>>) -> Option<Slip> {
    let [name, list] = pair else { return None };
    let operator = text.word(name).filter(|_| name.span.end == list.span.start)?;
    let first = items(list).first()?;
    // In `sq(x + 1)` the parentheses serve twice.
    let meant = match infix(text, list) {
        Some(inner) => format!("({operator} {})", inner.meant),
        None => call_of(text, operator, items(list).iter()),
    };
    let mut effects = vec![list.span];
    effects.extend(owner.into_iter().chain(items(list).get(1)).map(|each| each.span));
    Some(Slip { call: list.span, meant, causes: vec![name.span, first.span], effects })
}

/// Gives each slip one message, which shows the form that was meant.
pub fn explain(text: &Text<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let is_misuse = |code| matches!(code, "ML12" | "ML14" | NOT_CALLABLE);
    let mut at: FxHashMap<Span, usize> =
        diagnostics.iter().map(|each| each.primary.span).zip(0..).collect();
    let mut is_kept = Vec::from_iter(diagnostics.iter().map(|each| each.code != NOT_CALLABLE));
    for slip in all(text) {
        let mut causes = slip.causes.iter().filter_map(|span| at.get(span).copied());
        let Some(cause) = causes.find(|&index| is_misuse(diagnostics[index].code)) else {
            continue;
        };
        for index in slip.causes.iter().chain(&slip.effects).filter_map(|span| at.remove(span)) {
            is_kept[index] =
                index == cause || diagnostics[index].severity > diagnostics[cause].severity;
        }
        let diagnostic = &mut diagnostics[cause];
        diagnostic.message += &format!("; did you mean `{}`?", slip.meant);
        diagnostic.help =
            vec!["a call is one pair of parentheses, with the operator first inside it".into()];
    }
    let mut is_kept = is_kept.into_iter();
    diagnostics.retain(|_| is_kept.next() == Some(true));
}
