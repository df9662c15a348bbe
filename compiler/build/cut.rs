//! Cuts the bundled text into forms. Each starts in column 0, and nothing else does.

/// One top-level form.
#[derive(Clone, Copy)]
pub struct Form<'t> {
    pub start: usize,
    /// The form, and any comments between it and the next.
    pub text: &'t str,
}

pub fn forms(text: &str) -> Vec<Form<'_>> {
    let mut bounds = Vec::from_iter(text.match_indices("\n(").map(|(newline, _)| newline + 1));
    bounds.push(text.len());
    bounds.windows(2).map(|pair| Form { start: pair[0], text: &text[pair[0]..pair[1]] }).collect()
}

/// A datum that holds no strings or characters.
pub enum Tree<'t> {
    Word(&'t str),
    List(Vec<Tree<'t>>),
}

impl<'t> Form<'t> {
    /// The keyword of the form and the first name after it.
    pub fn heading(self) -> (&'t str, &'t str) {
        let mut words = tokens(self.text).filter(|token| !matches!(*token, "(" | ")"));
        (words.next().unwrap_or_default(), words.next().unwrap_or_default())
    }

    /// What follows the keyword.
    pub fn operands(self) -> Vec<Tree<'t>> {
        items(&mut tokens(self.text).skip(2))
    }

    /// The names that a `define-record-type` defines: all its words but the names of fields.
    pub fn record_names(self) -> Vec<&'t str> {
        let operands = self.operands();
        let (opening, fields) = operands.split_at(3);
        let first_words = opening.iter().map(|item| item.items().first().unwrap_or(item));
        let procedures = fields.iter().flat_map(|field| field.items().iter().skip(1));
        first_words.chain(procedures).filter_map(Tree::word).filter(|&name| name != "#f").collect()
    }
}

impl<'t> Tree<'t> {
    pub fn word(&self) -> Option<&'t str> {
        if let Tree::Word(word) = self { Some(word) } else { None }
    }

    pub fn items(&self) -> &[Tree<'t>] {
        if let Tree::List(items) = self { items } else { &[] }
    }

    /// The name of a library, as it is written: `(scheme base)`.
    pub fn title(&self) -> String {
        format!("({})", Vec::from_iter(self.items().iter().filter_map(Tree::word)).join(" "))
    }
}

/// Reads up to the closing parenthesis.
fn items<'t>(tokens: &mut impl Iterator<Item = &'t str>) -> Vec<Tree<'t>> {
    let mut list = Vec::new();
    while let Some(token) = tokens.next().filter(|&token| token != ")") {
        list.push(if token == "(" { Tree::List(items(tokens)) } else { Tree::Word(token) });
    }
    list
}

fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().flat_map(|line| line.split(';').next());
    code.flat_map(str::split_whitespace)
        .flat_map(|word| word.split_inclusive(['(', ')']))
        .flat_map(|word| <[&str; 2]>::from(word.split_at(word.trim_end_matches(['(', ')']).len())))
        .filter(|token| !token.is_empty())
}
