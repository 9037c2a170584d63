//! Literals of Go and Rust in actions. A brace in one closes nothing, and C's rules misread them.

/// The language of a file's actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Language {
    C,
    /// C's literals, and raw strings between backticks.
    Go,
    /// That of grmtools.
    Rust,
}

impl Language {
    /// The length of what `code` starts with, if C has no such thing or would end it elsewhere.
    /// In Rust, what is never closed takes all the rest.
    pub fn own_token(self, code: &[u8]) -> Option<usize> {
        let word = |from: usize| {
            let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
            from + code[from..].iter().take_while(in_word).count()
        };
        match (self, code) {
            (Self::Go, [b'`', ..]) => end_of(code, 1, b"`"),
            // A lifetime or a label.
            (Self::Rust, [b'\'', ..]) => {
                Some(word(1)).filter(|&end| end > 1 && code.get(end) != Some(&b'\''))
            }
            (Self::Rust, [b'"', ..]) => Some(string(code).unwrap_or(code.len())),
            (Self::Rust, [b'/', b'*', ..]) => Some(nested_comment(code)),
            (Self::Rust, _) => {
                let length = Some(word(0)).filter(|&length| length > 0)?;
                raw_string(code, length).or(Some(length))
            }
            _ => None,
        }
    }
}

fn end_of(code: &[u8], from: usize, closer: &[u8]) -> Option<usize> {
    let inside = code[from..].windows(closer.len()).position(|window| window == closer)?;
    Some(from + inside + closer.len())
}

/// It may span lines.
fn string(code: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *code.get(at)? != b'"' {
        at += if code[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn raw_string(code: &[u8], prefix: usize) -> Option<usize> {
    let hashes = code[prefix..].iter().take_while(|&&byte| byte == b'#').count();
    let opens = matches!(&code[..prefix], b"r" | b"br" | b"cr")
        && code.get(prefix + hashes) == Some(&b'"')
        && hashes < 256;
    let closer = || [b"\"", &code[prefix..prefix + hashes]].concat();
    opens.then(|| end_of(code, prefix + hashes + 1, &closer()).unwrap_or(code.len()))
}

fn nested_comment(code: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match code[at..] {
            [] => break,
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}
