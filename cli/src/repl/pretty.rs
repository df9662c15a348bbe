//! Breaks a written datum over lines, so that it fits the width of a terminal.
//!
//! It works on the text that `write` gives, so labels, records and every other kind of object are
//! laid out with no knowledge of values. Only spaces between items are ever changed.

use microlisp_datum::lexer::{Kind, Lexer};

/// A list that is being broken over lines.
struct Open {
    indent: usize,
    /// Whether the item before was a list, after which the next starts a line.
    after_list: bool,
}

/// One item of a list: an atom, or a list's opening or closing bracket.
struct Piece<'t> {
    text: &'t str,
    role: Role,
    /// Whether a space came before it.
    spaced: bool,
    /// Its width on one line; for an opening bracket, that of the whole list.
    width: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Opens,
    Closes,
    Atom,
}

fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut lexer = Lexer::new(text);
    let (mut pieces, mut open, mut column) = (Vec::<Piece>::new(), Vec::new(), 0);
    loop {
        let start = lexer.offset;
        let role = match lexer.next_token().kind {
            Kind::Open(_) | Kind::OpenVector | Kind::OpenBytevector => Role::Opens,
            Kind::Close(_) => Role::Closes,
            _ if lexer.offset == start => return pieces,
            _ => Role::Atom,
        };
        let whole = &text[start..lexer.offset];
        let own = whole.strip_prefix(' ').unwrap_or(whole);
        let (spaced, width) = (own.len() < whole.len(), own.chars().count());
        column += usize::from(spaced) + width;
        match role {
            Role::Opens => open.push((pieces.len(), column - width)),
            Role::Closes if let Some((index, from)) = open.pop() => {
                pieces[index].width = column - from;
            }
            _ => {}
        }
        pieces.push(Piece { text: own, role, spaced, width });
    }
}

/// Atoms fill each line, and the lists inside a list that is too long each start one.
pub fn lay_out(text: &str, width: usize) -> String {
    let (mut laid_out, mut column) = (String::new(), 0);
    let mut broken: Vec<Open> = Vec::new();
    // How deep we are inside a list that fits on its line.
    let mut unbroken = 0_usize;
    for piece in pieces(text) {
        if piece.spaced {
            let is_list = piece.role == Role::Opens;
            match broken.last().filter(|_| unbroken == 0) {
                Some(list) if is_list || list.after_list || column + 1 + piece.width > width => {
                    laid_out.push('\n');
                    laid_out.extend(std::iter::repeat_n(' ', list.indent));
                    column = list.indent;
                }
                _ => {
                    laid_out.push(' ');
                    column += 1;
                }
            }
        }
        let fits = column + piece.width <= width;
        laid_out.push_str(piece.text);
        column += piece.text.chars().count();
        match piece.role {
            Role::Opens if unbroken > 0 || fits => unbroken += 1,
            Role::Opens => broken.push(Open { indent: column.min(width / 2), after_list: false }),
            Role::Closes if unbroken > 0 => unbroken -= 1,
            Role::Closes => drop(broken.pop()),
            Role::Atom => {}
        }
        if let Some(list) = broken.last_mut() {
            list.after_list = piece.role == Role::Closes;
        }
    }
    laid_out
}

#[cfg(test)]
mod tests {
    use super::lay_out;

    #[test]
    fn what_fits_is_unchanged() {
        for text in ["(a (b . c) #(1 \"x  (\") #\\( |a b|)", "#<procedure f>", "#0=(1 . #0#)", ""] {
            assert_eq!(lay_out(text, 40), text);
        }
    }

    #[test]
    fn atoms_fill_lines() {
        assert_eq!(lay_out("#(10 20 30 40 50 60)", 11), "#(10 20 30\n  40 50 60)");
    }

    #[test]
    fn inner_lists_start_lines() {
        let text = "((one 1) (two (2 2) 2) (three 3))";
        assert_eq!(lay_out(text, 20), "((one 1)\n (two (2 2) 2)\n (three 3))");
        assert_eq!(lay_out(text, 12), "((one 1)\n (two\n  (2 2)\n  2)\n (three 3))");
    }

    #[test]
    fn deep_nesting_keeps_its_text() {
        let text = format!("{}{}", "(a ".repeat(10_000), ")".repeat(10_000));
        assert!(lay_out(&text, 80).split_whitespace().eq(text.split_whitespace()));
    }
}
