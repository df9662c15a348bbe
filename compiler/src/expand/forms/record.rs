//! R7RS's `define-record-type`. Its procedures are tiny lambdas, which the optimiser inlines.

use crate::core::{Expr, Variable};
use crate::expand::definition::Initialisers;
use crate::expand::expression::Exprs;
use crate::expand::shape::{identifier, list};
use crate::expand::{Expander, Outcome, code};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::{Special, unqualified};
use microlisp_bytecode::Constant;
use rustc_hash::FxHashMap;

const KEYWORD: Special = Special::DefineRecordType;

/// The procedures count as library code, so an error in one is shown at its call.
const HIDDEN: Span = Span::NONE;

pub struct RecordType<'a> {
    name: Syntax<'a>,
    fields: Vec<Syntax<'a>>,
    procedures: Vec<(Syntax<'a>, Role)>,
}

enum Role {
    /// With the index of the field for each parameter.
    Constructor(Vec<usize>),
    Predicate,
    Accessor(usize),
    Modifier(usize),
}

impl<'a> RecordType<'a> {
    /// The identifiers that it defines.
    pub fn names(&self) -> impl Iterator<Item = Syntax<'a>> {
        [self.name].into_iter().chain(self.procedures.iter().map(|&(name, _)| name))
    }
}

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn record_type(&mut self, form: Syntax<'a>) -> Outcome<RecordType<'a>> {
        let [name, constructor, predicate, fields @ ..] = self.cx.operands(KEYWORD, form)? else {
            let problem = "needs a name, a constructor and a predicate";
            return Err(self.cx.malformed(KEYWORD, form.span, problem));
        };
        let mut record = RecordType { name: *name, fields: Vec::new(), procedures: Vec::new() };
        for (index, field) in fields.iter().enumerate() {
            self.cx.budget.charge_node(field.span)?;
            let parts = list(*field).unwrap_or(std::slice::from_ref(field));
            if !(1..=3).contains(&parts.len()) {
                return Err(self.cx.unexpected(KEYWORD, *field, "a field such as `(x point-x)`"));
            }
            self.cx.expect_name(KEYWORD, parts[0])?;
            record.fields.push(parts[0]);
            let roles = [Role::Accessor(index), Role::Modifier(index)];
            record.procedures.extend(parts[1..].iter().copied().zip(roles));
        }
        self.cx.check_distinct(record.fields.iter().copied(), "field")?;
        let constructor = match constructor.form {
            Form::Boolean(false) => None,
            Form::List([name, parameters @ ..]) => {
                Some((*name, self.field_indices(parameters, &record.fields)?))
            }
            _ => Some((*constructor, (0..fields.len()).collect())),
        };
        record.procedures.extend(constructor.map(|(name, given)| (name, Role::Constructor(given))));
        if !matches!(predicate.form, Form::Boolean(false)) {
            record.procedures.push((*predicate, Role::Predicate));
        }
        record.names().try_for_each(|name| self.cx.expect_name(KEYWORD, name).map(drop))?;
        Ok(record)
    }

    fn field_indices(
        &mut self,
        names: &[Syntax<'a>],
        fields: &[Syntax<'a>],
    ) -> Outcome<Vec<usize>> {
        let known: FxHashMap<Name, usize> =
            fields.iter().copied().filter_map(identifier).zip(0..).collect();
        let index = |&name: &Syntax<'a>| {
            known.get(&self.cx.expect_name(KEYWORD, name)?).copied().ok_or_else(|| {
                let message =
                    format!("`{}` is not a field of this record type", self.cx.describe(name));
                self.cx.fail(code::MALFORMED, name.span, message)
            })
        };
        let indices = names.iter().map(index).collect::<Outcome<_>>()?;
        self.cx.check_distinct(names.iter().copied(), "field")?;
        Ok(indices)
    }

    pub(in crate::expand) fn record_procedures(
        &mut self,
        record: &RecordType<'a>,
    ) -> Initialisers<'a> {
        let written = unqualified(&self.cx.describe(record.name)).to_owned();
        let bare = written.strip_prefix('<').and_then(|name| name.strip_suffix('>'));
        let name = bare.filter(|name| !name.is_empty()).unwrap_or(&written);
        let count = record.fields.len();
        // Each evaluation makes a new type, so only a definition that runs once has a constant one.
        let (temporary, descriptor) = if self.cx.env.in_procedure {
            let operands = [self.program.symbol(name, HIDDEN), self.integer(count, HIDDEN)];
            let made = self.program.call_primitive("%make-record-type", &operands, HIDDEN);
            let made = self.temporary(made);
            (Some(made), self.program.local(made.variable, HIDDEN))
        } else {
            let constant = Constant::RecordType { name: name.into(), fields: count as u32 };
            (None, self.program.constant(constant, HIDDEN))
        };
        let mut values = Exprs::from_slice(&[descriptor]);
        if !name.starts_with('%') {
            let names = Vec::from_iter(record.fields.iter().map(|&field| self.cx.describe(field)));
            let mut fields = Vec::from_iter(names.iter().map(|name| (&**name, false)));
            for (_, role) in &record.procedures {
                if let Role::Modifier(index) = *role {
                    fields[index].1 = true;
                }
            }
            values[0] = self.program.with_field_names(descriptor, &fields);
        }
        for (name, role) in &record.procedures {
            let (parameters, body) = self.record_operation(record, descriptor, *name, role);
            values.push(self.program.lambda(self.program.clause(&parameters, None, body, HIDDEN)));
        }
        Initialisers { temporary, values }
    }

    /// The parameters and body of one of the type's procedures.
    fn record_operation(
        &mut self,
        record: &RecordType<'a>,
        descriptor: Expr<'a>,
        name: Syntax<'a>,
        role: &Role,
    ) -> (Vec<Variable>, Expr<'a>) {
        let mut parameters = Vec::new();
        let mut parameter = |this: &mut Self, name: &str| {
            parameters.push(this.program.variable(name));
            this.program.local(parameters[parameters.len() - 1], HIDDEN)
        };
        let who = self.program.symbol(unqualified(&self.cx.describe(name)), HIDDEN);
        let (primitive, operands) = match *role {
            Role::Constructor(ref given) => {
                let mut operands =
                    vec![self.program.boolean(false, HIDDEN); 1 + record.fields.len()];
                operands[0] = descriptor;
                for &index in given {
                    let field = self.cx.describe(record.fields[index]);
                    operands[1 + index] = parameter(self, &field);
                }
                ("%record", operands)
            }
            Role::Predicate => ("%record?", vec![parameter(self, "object"), descriptor]),
            Role::Accessor(index) => {
                let index = self.integer(index, HIDDEN);
                ("%record-ref", vec![parameter(self, "record"), descriptor, index, who])
            }
            Role::Modifier(index) => {
                let (target, index) = (parameter(self, "record"), self.integer(index, HIDDEN));
                ("%record-set!", vec![target, descriptor, index, parameter(self, "value"), who])
            }
        };
        (parameters, self.program.call_primitive(primitive, &operands, HIDDEN))
    }
}
