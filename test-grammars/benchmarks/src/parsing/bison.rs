//! Calls the parsers that Bison made.

/// A token as `tokens.h` has it.
#[repr(C)]
pub struct Flat {
    pub kind: i32,
    pub value: i64,
}

impl Flat {
    pub fn character(character: u8) -> Self {
        Self { kind: character.into(), value: 0 }
    }
}

#[repr(C)]
struct Stream {
    next: *const Flat,
    end: *const Flat,
    result: i64,
}

unsafe extern "C" {
    fn parse_tiers(stream: *mut Stream) -> i32;
    fn parse_declared(stream: *mut Stream) -> i32;
    fn parse_json_tokens(stream: *mut Stream) -> i32;
    fn count_json_text(text: *mut u8, length: usize) -> i64;
}

fn run(parse: unsafe extern "C" fn(*mut Stream) -> i32, tokens: &[Flat]) -> i64 {
    let range = tokens.as_ptr_range();
    let mut stream = Stream { next: range.start, end: range.end, result: 0 };
    // SAFETY: the parser reads only from `next` up to `end`, which `tokens` keeps alive.
    assert_eq!(unsafe { parse(&mut stream) }, 0);
    stream.result
}

pub fn tiers(tokens: &[Flat]) -> i64 {
    run(parse_tiers, tokens)
}

pub fn declared(tokens: &[Flat]) -> i64 {
    run(parse_declared, tokens)
}

pub fn json_tokens(tokens: &[Flat]) -> i64 {
    run(parse_json_tokens, tokens)
}

pub fn json_text(text: &mut [u8]) -> i64 {
    assert!(text.ends_with(&[0, 0]));
    // SAFETY: flex stays inside a buffer that ends in two zeros, and only one thread calls it.
    unsafe { count_json_text(text.as_mut_ptr(), text.len()) }
}
