//! `#!fold-case`, which lasts from one entry to the next although each is read alone.

use microlisp_datum::lexer::{Kind, Lexer, fold_case};

#[derive(Default)]
pub struct Folding {
    is_on: bool,
}

impl Folding {
    /// The entry, with the names folded that a directive reaches.
    pub fn apply(&mut self, entry: &str) -> String {
        let mut lexer = Lexer::new(entry);
        lexer.fold_case = self.is_on;
        let (mut folded, mut copied) = (String::new(), 0);
        loop {
            let token = lexer.next_token();
            let written = &entry[token.start..token.end];
            match token.kind {
                Kind::End => break,
                Kind::Symbol(_) if lexer.fold_case && !written.starts_with('|') => {
                    folded.extend([&entry[copied..token.start], &fold_case(written)]);
                    copied = token.end;
                }
                _ => {}
            }
        }
        self.is_on = lexer.fold_case;
        folded + &entry[copied..]
    }
}
