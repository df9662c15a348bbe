//! The forms that stand for a sequence of other forms: `begin`, `include` and `cond-expand`.

use crate::core::Expr;
use crate::expand::shape::{identifier, list};
use crate::expand::{Expander, Outcome};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn spliced_forms(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<&'a [Syntax<'a>]> {
        let operands = self.cx.operands(keyword, form)?;
        match keyword {
            Special::CondExpand => self.chosen_clause(operands),
            Special::Include | Special::IncludeCi if operands.is_empty() => {
                Err(self.cx.malformed(keyword, form.span, "needs the name of a file"))
            }
            Special::Include | Special::IncludeCi => {
                let files = operands.iter().map(|&name| self.cx.include(keyword, name));
                let forms = files.collect::<Outcome<Vec<_>>>()?.concat();
                Ok(self.cx.arena.alloc_slice_copy(&forms))
            }
            _ => Ok(operands),
        }
    }

    fn chosen_clause(&mut self, clauses: &'a [Syntax<'a>]) -> Outcome<&'a [Syntax<'a>]> {
        for &clause in clauses {
            let Some([requirement, forms @ ..]) = list(clause) else {
                return Err(self.cx.unexpected(
                    Special::CondExpand,
                    clause,
                    "a clause in parentheses",
                ));
            };
            if self.is_met(*requirement)? {
                return Ok(forms);
            }
        }
        Ok(&[])
    }

    fn is_met(&mut self, requirement: Syntax<'a>) -> Outcome<bool> {
        self.nested(requirement.span, |this| {
            if let Some(name) = identifier(requirement) {
                let name = this.cx.spelling(name);
                return Ok(name == "else" || this.cx.features().any(|feature| feature == name));
            }
            let operands = list(requirement).and_then(|items| items.get(1..)).unwrap_or_default();
            let keyword = this.cx.keyword_of(requirement);
            let mut count_met = || {
                operands.iter().try_fold(0, |met, &each| Ok(met + usize::from(this.is_met(each)?)))
            };
            match (keyword.as_str(), operands) {
                ("and", _) => Ok(count_met()? == operands.len()),
                ("or", _) => Ok(count_met()? > 0),
                ("not", [_]) => Ok(count_met()? == 0),
                ("library", &[name]) => this.library_exists(name),
                _ => {
                    let wanted = "a feature, or one of `and`, `or`, `not` and `library`,";
                    Err(this.cx.unexpected(Special::CondExpand, requirement, wanted))
                }
            }
        })
    }

    pub(in crate::expand) fn feature_list(&mut self, span: Span) -> Outcome<Expr<'a>> {
        let features: Vec<_> = self.cx.features().collect();
        let symbol = |name: &String| Syntax {
            form: Form::Symbol(self.cx.env.world.names.intern(name)),
            span,
        };
        let symbols = self.cx.arena.alloc_slice_fill_iter(features.iter().map(symbol));
        self.literal(Syntax { form: Form::List(symbols), span })
    }
}
