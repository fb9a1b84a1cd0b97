//! Splits Rust source into words and signs. It accepts any text, and evaluates no `cfg`.

/// A word, `::`, or any other single sign.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DocComments {
    /// Their examples are compiled as tests.
    Read,
    Skip,
}

/// The tokens outside comments. The words inside strings are among them.
pub fn tokens(source: &str, docs: DocComments) -> Vec<Token<'_>> {
    let (mut tokens, mut line, mut at) = (Vec::new(), 1, 0);
    // Before this offset lies a literal or a doc comment, where `//` and `"` start nothing.
    let mut verbatim_until = 0;
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        if at >= verbatim_until {
            if let Some(length) = comment(rest) {
                let is_doc = ["///", "//!", "/**", "/*!"].iter().any(|it| rest.starts_with(it));
                if !(is_doc && docs == DocComments::Read) {
                    line += rest[..length].matches('\n').count();
                    at += length;
                    continue;
                }
                verbatim_until = at + length;
            } else if let Some(length) = literal(rest) {
                verbatim_until = at + length;
            }
        }
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let length = match first {
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ if rest.starts_with("::") => 2,
            // An escape such as `\n` is no part of the next word.
            '\\' if rest[1..].starts_with(['n', 'r', 't', '0']) => 2,
            _ => first.len_utf8(),
        };
        if first == '\n' {
            line += 1;
        } else if !first.is_whitespace() {
            tokens.push(Token { text: &rest[..length], line });
        }
        at += length;
    }
    tokens
}

/// The length of the comment that `text` starts with.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    text.strip_prefix("/*")?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The length of the string, or of the character `'"'`, that `text` starts with.
fn literal(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'\'', b'"', b'\'', ..] => Some(3),
        [b'\'', b'\\', b'"', ..] => Some(4),
        [b'"', inside @ ..] => {
            let mut escaped = false;
            let end = inside.iter().position(|&byte| {
                let is_end = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                is_end
            });
            end.map(|end| end + 2)
        }
        [b'r', ..] | [b'b' | b'c', b'r', ..] => {
            let (_, after) = text.split_once('r')?;
            let hashes = &after[..after.len() - after.trim_start_matches('#').len()];
            let inside = after[hashes.len()..].strip_prefix('"')?;
            let end = inside.find(&format!("\"{hashes}"))?;
            Some(text.len() - inside.len() + end + 1 + hashes.len())
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn capitals(source: &str, docs: DocComments) -> String {
        let words = tokens(source, docs).into_iter().map(|token| token.text);
        words.filter(|word| word.starts_with(|c: char| c.is_ascii_uppercase())).collect()
    }

    #[test]
    fn only_real_comments_are_skipped() {
        let source = r###"A // X
            /* X /* X */ X */ B "http://C\0D" '"' // X "
            r#"E " // F\"# G '\"' /** H */ b"\\" // X
        "###;
        assert_eq!(capitals(source, DocComments::Skip), "ABCDEFG");
        assert_eq!(capitals(source, DocComments::Read), "ABCDEFGH");
    }

    #[test]
    fn any_text_is_accepted() {
        let parts = ["/*", "*/", "//", "\"", "'", "\\", "r", "#", "é", "\n", "::", "b", "!"];
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..20_000 {
            let text: String =
                (0..rng.usize(..10)).map(|_| parts[rng.usize(..parts.len())]).collect();
            assert!(tokens(&text, DocComments::Skip).iter().all(|token| !token.text.is_empty()));
        }
    }
}
