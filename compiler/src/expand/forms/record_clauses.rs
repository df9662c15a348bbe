//! Parses R6RS's form of `define-record-type`, and makes up the names that it leaves out.

use crate::diagnostic::Diagnostic;
use crate::expand::environment::Binding;
use crate::expand::shape::{identifier, list};
use crate::expand::{Expander, Outcome, code};
use crate::syntax::{Form, Syntax};
use crate::system::{Special, unqualified};

const KEYWORD: Special = Special::DefineRecordType;

/// Each clause, and how it is written.
const CLAUSES: [(&str, &str); 7] = [
    ("fields", "(fields field ...)"),
    ("parent", "(parent record-name)"),
    ("parent-rtd", "(parent-rtd type constructor-descriptor)"),
    ("protocol", "(protocol procedure)"),
    ("sealed", "(sealed boolean)"),
    ("opaque", "(opaque boolean)"),
    ("nongenerative", "(nongenerative [uid])"),
];

pub struct Clauses<'a> {
    pub name: Syntax<'a>,
    pub constructor: Syntax<'a>,
    pub predicate: Syntax<'a>,
    pub fields: Vec<Field<'a>>,
    pub parent: Option<Parent<'a>>,
    pub protocol: Option<Syntax<'a>>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    /// With the uid, if one is given.
    pub nongenerative: Option<Option<Syntax<'a>>>,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub name: Syntax<'a>,
    pub accessor: Syntax<'a>,
    pub mutator: Option<Syntax<'a>>,
}

#[derive(Clone, Copy)]
pub enum Parent<'a> {
    Named(Syntax<'a>),
    Computed { descriptor: Syntax<'a>, constructor_descriptor: Syntax<'a> },
}

impl<'a> Expander<'a, '_> {
    /// R7RS's form has a predicate, which is not a list, where R6RS's has its second clause.
    pub(in crate::expand) fn is_r6rs_record(&self, form: Syntax<'a>) -> bool {
        match list(form) {
            Some([_, _]) => true,
            Some([_, _, _, second, ..]) if list(*second).is_none() => false,
            Some([_, name, first, ..]) => {
                list(*name).is_some() || self.record_clause(*first).is_some()
            }
            _ => false,
        }
    }

    /// Whether `item` is that word, under any name that an import gave it. Words such as `parent`
    /// are common as variables too, so the spelling alone is enough.
    fn is_record_word(&self, item: Syntax<'a>, word: &str) -> bool {
        identifier(item).is_some_and(|name| match self.cx.env.resolve(name).binding {
            Some(Binding::System(id)) if unqualified(self.cx.env.world.system.name(id)) == word => {
                true
            }
            _ => self.cx.spelling(name) == word,
        })
    }

    /// The clause's index in `CLAUSES`, and its operands.
    fn record_clause(&self, clause: Syntax<'a>) -> Option<(usize, &'a [Syntax<'a>])> {
        let (&head, operands) = list(clause)?.split_first()?;
        Some((CLAUSES.iter().position(|(word, _)| self.is_record_word(head, word))?, operands))
    }

    fn bad_clause<T>(&mut self, found: Syntax<'a>, wanted: &str, usage: &str) -> Outcome<T> {
        let message =
            format!("`define-record-type` needs {wanted} here, not `{}`", self.cx.describe(found));
        let error = Diagnostic::error(code::MALFORMED, found.span, message);
        Err(self.cx.report(error.help(format!("it is written {usage}"))))
    }

    /// An identifier that is spelled as `pattern` says, as if it stood where `record` does.
    fn made_up(
        &mut self,
        record: Syntax<'a>,
        pattern: impl Fn(&str) -> String,
    ) -> Outcome<Syntax<'a>> {
        let context = self.cx.expect_name(KEYWORD, record)?;
        let spelling = pattern(self.cx.spelling(context));
        self.cx.budget.charge(spelling.len() / 8, record.span)?;
        let name = self.cx.env.world.names.sibling(context, &spelling);
        Ok(Syntax { form: Form::Symbol(name), ..record })
    }

    pub(super) fn record_clauses(&mut self, form: Syntax<'a>) -> Outcome<Clauses<'a>> {
        let (names, clauses) = self.cx.first_and_rest(KEYWORD, form, "a name")?;
        let [name, constructor, predicate] = match names.form {
            Form::List(&[name, constructor, predicate]) => [name, constructor, predicate],
            Form::Symbol(_) => [
                names,
                self.made_up(names, |name| format!("make-{name}"))?,
                self.made_up(names, |name| format!("{name}?"))?,
            ],
            _ => {
                return self.bad_clause(
                    names,
                    "a name",
                    "`name` or `(name constructor predicate)`",
                );
            }
        };
        let mut record = Clauses {
            name,
            constructor,
            predicate,
            fields: Vec::new(),
            parent: None,
            protocol: None,
            is_sealed: false,
            is_opaque: false,
            nongenerative: None,
        };
        let mut seen = [None; CLAUSES.len()];
        for &clause in clauses {
            let Some((index, operands)) = self.record_clause(clause) else {
                let usages = CLAUSES.map(|(_, usage)| format!("`{usage}`"));
                return self.bad_clause(clause, "a clause", &usages.join(" or "));
            };
            let has_two_parents = record.parent.is_some() && CLAUSES[index].0.starts_with("parent");
            if seen[index].replace(clause.span).is_some() || has_two_parents {
                let message = format!(
                    "this record type has a `{}` clause already",
                    CLAUSES[index].0.trim_end_matches("-rtd")
                );
                return Err(self.cx.fail(code::DUPLICATE, clause.span, message));
            }
            self.add_record_clause(&mut record, clause, CLAUSES[index], operands)?;
        }
        let procedures =
            record.fields.iter().flat_map(|field| [Some(field.accessor), field.mutator]);
        let mut defined = [name, constructor, predicate].into_iter().chain(procedures.flatten());
        let all = defined.clone();
        defined.try_for_each(|name| self.cx.expect_name(KEYWORD, name).map(drop))?;
        self.cx.check_distinct(all, "name")?;
        Ok(record)
    }

    fn add_record_clause(
        &mut self,
        record: &mut Clauses<'a>,
        clause: Syntax<'a>,
        (word, usage): (&str, &str),
        operands: &'a [Syntax<'a>],
    ) -> Outcome<()> {
        match (word, operands) {
            ("fields", _) => {
                for &field in operands {
                    self.cx.budget.charge_node(field.span)?;
                    record.fields.push(self.record_field(record.name, field)?);
                }
            }
            ("parent", &[name @ Syntax { form: Form::Symbol(_), .. }]) => {
                record.parent = Some(Parent::Named(name))
            }
            ("parent-rtd", &[descriptor, constructor_descriptor]) => {
                record.parent = Some(Parent::Computed { descriptor, constructor_descriptor });
            }
            ("protocol", [Syntax { form: Form::Boolean(false), .. }]) => {}
            ("protocol", &[protocol]) => record.protocol = Some(protocol),
            ("sealed", &[Syntax { form: Form::Boolean(truth), .. }]) => record.is_sealed = truth,
            ("opaque", &[Syntax { form: Form::Boolean(truth), .. }]) => record.is_opaque = truth,
            ("nongenerative", [] | [Syntax { form: Form::Symbol(_), .. }]) => {
                record.nongenerative = Some(operands.first().copied());
            }
            _ => return self.bad_clause(clause, "a clause", &format!("`{usage}`")),
        }
        Ok(())
    }

    fn record_field(&mut self, record: Syntax<'a>, field: Syntax<'a>) -> Outcome<Field<'a>> {
        let (is_mutable, name, procedures) = match field.form {
            Form::Symbol(_) => (false, field, &[][..]),
            Form::List([word, name, procedures @ ..])
                if procedures.len() <= 1 && self.is_record_word(*word, "immutable") =>
            {
                (false, *name, procedures)
            }
            Form::List([word, name, procedures @ ..])
                if matches!(procedures.len(), 0 | 2) && self.is_record_word(*word, "mutable") =>
            {
                (true, *name, procedures)
            }
            _ => {
                let usage =
                    "`name`, `(immutable name [accessor])` or `(mutable name [accessor mutator])`";
                return self.bad_clause(field, "a field", usage);
            }
        };
        let spelling =
            self.cx.expect_name(KEYWORD, name).map(|name| self.cx.spelling(name).to_owned())?;
        let mut procedure = |index: usize, suffix: &str| match procedures.get(index) {
            Some(&given) => Ok(given),
            None => self.made_up(record, |record| format!("{record}-{spelling}{suffix}")),
        };
        let accessor = procedure(0, "")?;
        Ok(Field {
            name,
            accessor,
            mutator: is_mutable.then(|| procedure(1, "-set!")).transpose()?,
        })
    }
}
