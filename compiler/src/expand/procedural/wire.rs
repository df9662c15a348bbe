//! Syntax as it crosses to the macro VM and back. `lib/macros/conversation.scm` is the other side.
//!
//! | Syntax | Crosses as |
//! |---|---|
//! | A list | `#(list part items tail)` |
//! | A vector | `#(vector part items)` |
//! | An identifier | `#(identifier symbol history origin exact)`, or just a symbol |
//! | What cannot cross | `#(opaque part)` |
//! | An object of the VM's own | `#(object number)`; the compiler has a symbol for it |
//! | Any other atom | Itself |
//!
//! `part` numbers the pieces of the use, so that those which come back keep their spans. The VM runs
//! users' code, so nothing that it sends is trusted.

use super::{Style, Transformer};
use crate::diagnostic::Diagnostic;
use crate::expand::context::Context;
use crate::expand::shape::{identifier, join, split};
use crate::expand::{Failed, Outcome, code};
use crate::name::{Mark, ModuleId, Name, Scope};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use microlisp_bytecode::{Constant, Datum};
use rustc_hash::FxHashMap;

/// One use of a macro. The definition of one counts too, as its expression may ask questions.
pub struct Use<'a> {
    pub keyword: Syntax<'a>,
    pub form: Syntax<'a>,
    style: Style,
    /// Where the macro was defined.
    home: Scope,
    mark: Mark,
    serial: i64,
    parts: Vec<Syntax<'a>>,
    /// The identifiers that cross as symbols, by their plain names.
    symbols: FxHashMap<Name, Syntax<'a>>,
    /// Whether what is being decoded is data, in which a symbol is no mistake.
    wants_data: bool,
}

const OBJECT_PREFIX: &str = "#<object ";

/// The number of the VM's object that a symbol of this spelling stands for.
pub fn embedded_object(spelling: &str) -> Option<usize> {
    spelling.strip_prefix(OBJECT_PREFIX)?.strip_suffix('>')?.parse().ok()
}

/// The list of the symbol `keyword`, and perhaps one `operand`.
pub fn message(keyword: &str, operand: Option<Constant>) -> Datum {
    let items = (1..=1 + u32::from(operand.is_some())).collect();
    [Constant::List { items, tail: None }, Constant::Symbol(keyword.into())]
        .into_iter()
        .chain(operand)
        .collect()
}

/// The keyword of a reply, and the nodes of its operands.
pub fn parts(reply: &[Constant]) -> Option<(&str, &[u32])> {
    let Constant::List { items, tail: None } = reply.first()? else { return None };
    let (&keyword, operands) = items.split_first()?;
    Some((text(reply, keyword)?, operands))
}

pub fn text(reply: &[Constant], node: u32) -> Option<&str> {
    let (Constant::Symbol(text) | Constant::String(text)) = reply.get(node as usize)? else {
        return None;
    };
    Some(text)
}

fn number<T: TryFrom<i64>>(reply: &[Constant], node: u32) -> Option<T> {
    let &Constant::Integer(number) = reply.get(node as usize)? else { return None };
    number.try_into().ok()
}

impl<'a> Use<'a> {
    pub fn new(
        cx: &mut Context<'a, '_>,
        transformer: &Transformer,
        keyword: Syntax<'a>,
        form: Syntax<'a>,
    ) -> Self {
        Use {
            style: transformer.style,
            home: transformer.scope,
            ..Use::definition(cx, keyword, form)
        }
    }

    pub fn definition(cx: &mut Context<'a, '_>, keyword: Syntax<'a>, form: Syntax<'a>) -> Self {
        let (home, world) = (cx.env.scope(), &mut *cx.env.world);
        let runtime = &mut world.macro_runtime;
        let serial = runtime.earlier_uses + runtime.uses.len() as i64;
        runtime.uses.push(home.module);
        let (parts, symbols) = Default::default();
        let (style, mark) = (Style::Plain, world.names.new_mark());
        Use { keyword, form, style, home, mark, serial, parts, symbols, wants_data: false }
    }

    pub fn garbled(&self, cx: &mut Context<'a, '_>) -> Failed {
        self.reject(
            cx,
            "a value that is not syntax",
            "code can hold only data that has a written form",
        )
    }

    fn reject(&self, cx: &mut Context<'a, '_>, what: &str, help: &str) -> Failed {
        let message = format!("the transformer of `{}` gave {what}", cx.describe(self.keyword));
        cx.report(Diagnostic::error(code::TRANSFORMER_FAILED, self.form.span, message).help(help))
    }

    /// Where the user wrote `syntax`, if it is a part of the use.
    pub fn place_of(&self, syntax: Syntax<'a>) -> Option<Span> {
        let same = self.parts.iter().find(|part| is_same(part.form, syntax.form));
        Some(syntax.span).filter(|&span| span != self.form.span).or(same.map(|part| part.span))
    }

    pub fn decode_data(
        &mut self,
        cx: &mut Context<'a, '_>,
        reply: &[Constant],
        node: u32,
    ) -> Outcome<Syntax<'a>> {
        self.wants_data = true;
        let data = self.decode(cx, reply, node);
        self.wants_data = false;
        data
    }

    pub fn decode_name(
        &mut self,
        cx: &mut Context<'a, '_>,
        reply: &[Constant],
        node: u32,
    ) -> Outcome<Name> {
        identifier(self.decode_data(cx, reply, node)?).ok_or_else(|| self.garbled(cx))
    }

    pub fn decode(
        &self,
        cx: &mut Context<'a, '_>,
        reply: &[Constant],
        node: u32,
    ) -> Outcome<Syntax<'a>> {
        let (arena, span) = (cx.arena, self.form.span);
        let form = match reply.get(node as usize) {
            Some(Constant::Vector(fields)) => {
                let decoded = cx.nested(span, |cx| self.tagged(cx, reply, fields).transpose())?;
                return decoded.ok_or_else(|| self.garbled(cx));
            }
            Some(Constant::Symbol(spelling)) => return self.symbol(cx, spelling),
            Some(atom) => Form::of_atom(atom, arena),
            None => None,
        };
        let form = form.ok_or_else(|| self.garbled(cx))?;
        cx.budget.charge_contents(form, span)?;
        Ok(Syntax { form, span })
    }

    /// `None` if the fields make no sense.
    fn tagged(
        &self,
        cx: &mut Context<'a, '_>,
        reply: &[Constant],
        fields: &[u32],
    ) -> Option<Outcome<Syntax<'a>>> {
        let (&tag, fields) = fields.split_first()?;
        let part = |node| self.parts.get(number::<usize>(reply, node)?).copied();
        let span = self.form.span;
        Some(match (text(reply, tag)?, fields) {
            ("identifier", &[symbol, history, origin, exact]) => {
                Ok(self.identifier(cx, reply, text(reply, symbol)?, [history, origin, exact])?)
            }
            ("list", &[original, items, tail]) => {
                self.items(cx, reply, items, part(original))?.and_then(|items| {
                    let (more, tail) = split(self.decode(cx, reply, tail)?);
                    let items = cx.arena.alloc_slice_copy(&[&items, more].concat());
                    Ok(as_original(join(cx.arena, items, tail, span), part(original)))
                })
            }
            ("vector", &[original, items]) => {
                self.items(cx, reply, items, part(original))?.map(|items| {
                    let form = Form::Vector(cx.arena.alloc_slice_copy(&items));
                    as_original(Syntax { form, span }, part(original))
                })
            }
            ("opaque", &[original]) => Ok(part(original)?),
            ("object", &[node]) => {
                let spelling = format!("{OBJECT_PREFIX}{}>", number::<usize>(reply, node)?);
                Ok(Syntax { form: Form::Symbol(cx.env.world.names.intern(&spelling)), span })
            }
            ("constant", &[spelling]) => Ok(Syntax {
                form: Form::Symbol(cx.env.world.names.intern(text(reply, spelling)?)),
                span,
            }),
            _ => return None,
        })
    }

    /// An atom has no identity in the VM, so it gets its span from the list that it stood in.
    fn items(
        &self,
        cx: &mut Context<'a, '_>,
        reply: &[Constant],
        node: u32,
        original: Option<Syntax<'a>>,
    ) -> Option<Outcome<Vec<Syntax<'a>>>> {
        let nodes = match reply.get(node as usize)? {
            Constant::Null => &[][..],
            Constant::List { items, tail: None } => items,
            _ => return None,
        };
        let originals = original.map_or(&[][..], children);
        let item = |(index, &node): (usize, &u32)| {
            let item = self.decode(cx, reply, node)?;
            Ok(originals
                .get(index)
                .copied()
                .filter(|old| is_same(old.form, item.form))
                .unwrap_or(item))
        };
        Some(nodes.iter().enumerate().map(item).collect())
    }

    fn symbol(&self, cx: &mut Context<'a, '_>, spelling: &str) -> Outcome<Syntax<'a>> {
        let names = &mut cx.env.world.names;
        match self.style {
            Style::Implicit | Style::Closure => {
                let plain = names.intern(spelling);
                let name = names.renamed_once(plain, self.home, self.mark);
                Ok(Syntax { form: Form::Symbol(name), span: self.form.span })
            }
            Style::Plain | Style::Variable if !self.wants_data => {
                let help = format!("write `#'{spelling}`, or use `datum->syntax`");
                Err(self.reject(
                    cx,
                    &format!("the symbol `{spelling}` in place of an identifier"),
                    &help,
                ))
            }
            _ => Ok(self.symbol_of_use(cx, spelling)),
        }
    }

    fn symbol_of_use(&self, cx: &mut Context<'a, '_>, spelling: &str) -> Syntax<'a> {
        let names = &mut cx.env.world.names;
        let plain = names.intern(spelling);
        self.symbols.get(&plain).copied().unwrap_or_else(|| {
            let name = names.sibling(identifier(self.keyword).unwrap_or(plain), spelling);
            Syntax { form: Form::Symbol(name), span: self.form.span }
        })
    }

    fn identifier(
        &self,
        cx: &mut Context<'a, '_>,
        reply: &[Constant],
        spelling: &str,
        [history, origin, exact]: [u32; 3],
    ) -> Option<Syntax<'a>> {
        let (module, world) = (cx.env.module, &mut *cx.env.world);
        let [history, exact] = [history, exact].map(|node| number::<usize>(reply, node));
        let name = match reply.get(origin as usize)? {
            Constant::Boolean(_) => return Some(self.symbol_of_use(cx, spelling)),
            // From a template: this use introduces it.
            Constant::List { items, tail: Some(depth) } => {
                let scope = Scope {
                    module: ModuleId(number(reply, *items.first()?)?),
                    depth: number(reply, *depth)?,
                };
                world.has_module(scope.module).then_some(())?;
                let original = match exact {
                    Some(index) => world.names.at(index)?,
                    None => world.names.sibling(world.names.at(history?)?, spelling),
                };
                world.names.renamed_once(original, scope, self.mark)
            }
            &Constant::Integer(serial) if serial == self.serial && exact.is_some() => {
                return self.parts.get(exact?).copied();
            }
            // From a use, perhaps an earlier one. The aliases of an earlier request are gone.
            &Constant::Integer(serial) => {
                let runtime = &world.macro_runtime;
                let index = usize::try_from(serial - runtime.earlier_uses).ok();
                match index.and_then(|index| runtime.uses.get(index).copied()) {
                    None => world.names.intern(spelling),
                    Some(written_in) => {
                        let name = world.names.sibling(world.names.at(history?)?, spelling);
                        let scope = Scope { module: written_in, depth: 0 };
                        if written_in == module {
                            name
                        } else {
                            world.names.renamed_once(name, scope, self.mark)
                        }
                    }
                }
            }
            _ => return None,
        };
        Some(Syntax { form: Form::Symbol(name), span: self.form.span })
    }
}

fn children<'a>(syntax: Syntax<'a>) -> &'a [Syntax<'a>] {
    if let Form::Vector(items) = syntax.form { items } else { split(syntax).0 }
}

/// Whether they are equal atoms, or the very same list or vector.
fn is_same(one: Form<'_>, other: Form<'_>) -> bool {
    match (one, other) {
        (Form::List([]), Form::List([])) => true,
        (Form::List(a), Form::List(b))
        | (Form::Vector(a), Form::Vector(b))
        | (Form::Dotted(a, _), Form::Dotted(b, _)) => std::ptr::eq(a, b),
        (Form::Symbol(a), Form::Symbol(b)) => a == b,
        (Form::Labelled(a, _), Form::Labelled(b, _)) | (Form::Foreign(a), Form::Foreign(b)) => {
            a == b
        }
        _ => one.is_same_atom(other),
    }
}

/// `copy` with the span of the part that it was made from; or that part itself, if nothing has changed.
fn as_original<'a>(copy: Syntax<'a>, original: Option<Syntax<'a>>) -> Syntax<'a> {
    let Some(original) = original else { return copy };
    let items = |syntax: Syntax<'a>| {
        let tail = if let Form::Dotted(_, tail) = syntax.form { Some(tail) } else { None };
        children(syntax).iter().chain(tail)
    };
    let is_unchanged = std::mem::discriminant(&copy.form) == std::mem::discriminant(&original.form)
        && children(copy).len() == children(original).len()
        && items(copy).zip(items(original)).all(|(new, old)| is_same(new.form, old.form));
    if is_unchanged { original } else { Syntax { span: original.span, ..copy } }
}

pub struct Encoder<'e, 'a, 'w> {
    cx: &'e mut Context<'a, 'w>,
    this_use: &'e mut Use<'a>,
    nodes: Datum,
}

impl<'a> Encoder<'_, 'a, '_> {
    /// `(expand slot home form)`.
    pub fn expand_message(
        cx: &mut Context<'a, '_>,
        this_use: &mut Use<'a>,
        slot: i64,
    ) -> Outcome<Datum> {
        let Use { form, home, style, .. } = *this_use;
        let mut encoder = Encoder { cx, this_use, nodes: vec![Constant::Null] };
        if matches!(style, Style::Explicit | Style::Closure) {
            encoder.choose_symbols(form)?;
        }
        let [module, depth] = [home.module.0, home.depth].map(|each| encoder.number(each as usize));
        let origin = encoder.add(Constant::List { items: vec![module], tail: Some(depth) });
        let nameless = encoder.cx.env.world.names.intern("");
        let unknown = encoder.add(Constant::Boolean(false));
        let items = vec![
            encoder.add(Constant::Symbol("expand".into())),
            encoder.add(Constant::Integer(slot)),
            encoder.identifier(nameless, origin, unknown),
            encoder.encode(form)?,
        ];
        encoder.nodes[0] = Constant::List { items, tail: None };
        Ok(encoder.nodes)
    }

    /// Of the identifiers with one spelling, one crosses as a symbol: the plain one, if it is there.
    fn choose_symbols(&mut self, form: Syntax<'a>) -> Outcome<()> {
        let mut pending = vec![form];
        while let Some(syntax) = pending.pop() {
            self.cx.budget.charge_steps(1, syntax.span)?;
            if let Form::Symbol(name) = syntax.form {
                let plain = self.cx.env.world.names.plain(name);
                let chosen = self.this_use.symbols.entry(plain).or_insert(syntax);
                if name == plain && identifier(*chosen) != Some(plain) {
                    *chosen = syntax;
                }
            } else if let Form::Dotted(_, &tail) = syntax.form {
                pending.push(tail);
            }
            pending.extend(children(syntax).iter().rev());
        }
        Ok(())
    }

    fn encode(&mut self, syntax: Syntax<'a>) -> Outcome<u32> {
        self.cx.budget.descend(syntax.span)?;
        self.cx.budget.charge_contents(syntax.form, syntax.span)?;
        let part = self.this_use.parts.len();
        self.this_use.parts.push(syntax);
        let node = crate::deep(|| match syntax.form {
            Form::Symbol(name) => {
                let names = &self.cx.env.world.names;
                if let Some(number) = embedded_object(names.spelling(name)) {
                    let number = self.number(number);
                    return Ok(self.tagged("object", &[number]));
                }
                let symbol = self.this_use.symbols.get(&names.plain(name)).copied();
                if symbol.and_then(identifier) == Some(name) {
                    return Ok(self.add(Constant::Symbol(names.spelling(name).into())));
                }
                let (origin, exact) =
                    (self.add(Constant::Integer(self.this_use.serial)), self.number(part));
                Ok(self.identifier(name, origin, exact))
            }
            Form::List([_, ..]) | Form::Dotted(..) => {
                let (items, tail) = split(syntax);
                let tail = tail.unwrap_or(Syntax { form: Form::List(&[]), ..syntax });
                let fields = [self.number(part), self.list(items)?, self.encode(tail)?];
                Ok(self.tagged("list", &fields))
            }
            Form::Vector(items) => {
                let fields = [self.number(part), self.list(items)?];
                Ok(self.tagged("vector", &fields))
            }
            atom => Ok(match atom.to_atom() {
                Some(atom) => self.add(atom),
                None => {
                    let part = self.number(part);
                    self.tagged("opaque", &[part])
                }
            }),
        });
        self.cx.budget.ascend();
        node
    }

    fn list(&mut self, items: &[Syntax<'a>]) -> Outcome<u32> {
        let items = items.iter().map(|&item| self.encode(item)).collect::<Outcome<Vec<_>>>()?;
        Ok(self.add(if items.is_empty() {
            Constant::Null
        } else {
            Constant::List { items, tail: None }
        }))
    }

    fn identifier(&mut self, name: Name, origin: u32, exact: u32) -> u32 {
        let names = &mut self.cx.env.world.names;
        let (symbol, history) =
            (Constant::Symbol(names.spelling(name).into()), names.history(name));
        let fields = [self.add(symbol), self.number(history.index()), origin, exact];
        self.tagged("identifier", &fields)
    }

    fn tagged(&mut self, tag: &str, fields: &[u32]) -> u32 {
        let tag = self.add(Constant::Symbol(tag.into()));
        self.add(Constant::Vector([&[tag], fields].concat()))
    }

    fn number(&mut self, number: usize) -> u32 {
        self.add(Constant::Integer(number as i64))
    }

    fn add(&mut self, node: Constant) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }
}
