//! What Tab completes, in the REPL and in the debugger.

/// Splits the text before the cursor where the name that is being typed starts.
pub fn split_at_name(text: &str) -> (&str, &str) {
    let ends_name = |c: char| c.is_whitespace() || "()[]'`,@;\"".contains(c);
    let name = text.rsplit(ends_name).next().unwrap_or_default();
    text.split_at(text.len() - name.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_starts_after_a_bracket_a_space_or_a_quotation_mark() {
        assert_eq!(split_at_name("bre"), ("", "bre"));
        assert_eq!(split_at_name("(f "), ("(f ", ""));
        assert_eq!(split_at_name("(длина сп"), ("(длина ", "сп"));
        assert_eq!(split_at_name("print `(1 ,@ite"), ("print `(1 ,@", "ite"));
    }
}
