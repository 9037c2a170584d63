//! The character that a literal stands for.

/// The code of the one character between the quotes of `literal`, by C's escapes.
pub(super) fn code(literal: &str) -> Option<u32> {
    let inside = &literal[1..literal.len() - 1];
    let number = |digits: &str, radix| {
        u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
    };
    let mut characters = inside.chars();
    let character = match (characters.next()?, characters.next(), characters.as_str()) {
        (plain, None, _) => plain,
        ('\\', Some('0'..='7'), rest) if rest.len() < 3 => return number(&inside[1..], 8),
        ('\\', Some('x' | 'u' | 'U'), digits) => return number(digits, 16),
        ('\\', Some(escaped), "") => match escaped {
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0b',
            '\\' | '\'' | '"' | '?' => escaped,
            _ => return None,
        },
        _ => return None,
    };
    Some(character.into())
}
