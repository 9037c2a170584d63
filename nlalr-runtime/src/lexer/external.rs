//! The tokens of the caller's iterator.

use super::source::{Lexeme, Source};
use crate::error::ParseError;
use crate::tables::Terminal;
use core::iter::Map;
use core::marker::PhantomData;
use core::ops::Deref;

/// A source of external tokens.
pub struct External<I, C, D, L, T, E> {
    /// The first token, if it had to be read for its location.
    first: Option<(L, T, L)>,
    items: I,
    classify: C,
    copy: D,
    origin: L,
    last_end: L,
    fault: Option<ParseError<L, T, E>>,
}

/// The source of `items`. `classify` gives the number of a token's terminal, or 0 if it has none.
#[inline]
pub fn external<I: IntoIterator, F, C, D, L: Clone, T, E>(
    (items, to_triple, classify, copy): (I, F, C, D),
    origin: L,
) -> External<Map<I::IntoIter, F>, C, D, L, T, E>
where
    F: FnMut(I::Item) -> Result<(L, T, L), ParseError<L, T, E>>,
    C: Fn(&T) -> u32,
    D: Fn(&T) -> T,
{
    let items = items.into_iter().map(to_triple);
    External { first: None, items, classify, copy, last_end: origin.clone(), origin, fault: None }
}

/// As [`external`], but without an `origin` the start of the first token stands in for it. If there
/// is no token either, nothing could be placed, and the error comes at once.
#[inline]
#[expect(clippy::type_complexity)]
pub fn external_or_error<I: IntoIterator, F, C, D, L: Clone, T, E>(
    (items, mut to_triple, classify, copy): (I, F, C, D),
    origin: Result<L, E>,
) -> Result<External<Map<I::IntoIter, F>, C, D, L, T, E>, ParseError<L, T, E>>
where
    F: FnMut(I::Item) -> Result<(L, T, L), ParseError<L, T, E>>,
    C: Fn(&T) -> u32,
    D: Fn(&T) -> T,
{
    let mut items = items.into_iter();
    let (origin, first) = match origin {
        Ok(origin) => (origin, None),
        Err(error) => {
            let (start, token, end) = to_triple(items.next().ok_or(ParseError::User { error })?)?;
            (start.clone(), Some((start, token, end)))
        }
    };
    Ok(External { first, ..external((items, to_triple, classify, copy), origin) })
}

impl<I, C, D, L: Clone, T, E> External<I, C, D, L, T, E>
where
    C: Fn(&T) -> u32,
{
    #[inline(always)]
    fn lexeme(&mut self, (start, token, end): (L, T, L)) -> Lexeme<L, T> {
        self.last_end = end.clone();
        Lexeme { terminal: Terminal((self.classify)(&token)), start, end, raw: Some(token) }
    }
}

impl<I, C, D, L: Clone, T, E> Source for External<I, C, D, L, T, E>
where
    I: Iterator<Item = Result<(L, T, L), ParseError<L, T, E>>>,
    C: Fn(&T) -> u32,
    D: Fn(&T) -> T,
{
    type Location = L;
    type Token = T;
    type Error = E;
    type Raw = T;
    type Value = T;

    const EARNS_CODE: bool = true;

    #[inline]
    fn take_first(&mut self) -> Option<Lexeme<L, T>> {
        self.first.take().map(|first| self.lexeme(first))
    }

    #[inline(always)]
    fn next(&mut self) -> Lexeme<L, T> {
        match self.items.next() {
            Some(Ok(triple)) => self.lexeme(triple),
            Some(Err(error)) => {
                self.fault = Some(error);
                Lexeme::bare(Terminal::FAULT, self.last_end.clone())
            }
            None => Lexeme::bare(Terminal::END, self.last_end.clone()),
        }
    }

    fn take_fault(&mut self) -> Option<ParseError<L, T, E>> {
        self.fault.take()
    }

    fn origin(&self) -> L {
        self.origin.clone()
    }

    fn copy(&self, token: &T) -> T {
        (self.copy)(token)
    }

    fn token(&self, _: &L, raw: T, _: &L) -> T {
        raw
    }

    #[inline(always)]
    fn value(&self, lexeme: Lexeme<L, T>) -> Option<T> {
        lexeme.raw
    }
}

/// `Origin::<L, E>::NEW.get()` is the default location, if `L` has one. If not, the call goes
/// through [`Deref`], and gives the error for an empty input.
pub struct Origin<L, E>(NoOrigin<L, E>);

/// See [`Origin`].
pub struct NoOrigin<L, E>(PhantomData<fn() -> (L, E)>);

impl<L, E> Origin<L, E> {
    /// The only value.
    pub const NEW: Self = Self(NoOrigin(PhantomData));
}

impl<L: Default, E> Origin<L, E> {
    /// The default location.
    #[inline]
    pub fn get(&self) -> Result<L, E> {
        Ok(L::default())
    }
}

impl<L, E> Deref for Origin<L, E> {
    type Target = NoOrigin<L, E>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<L, E: From<&'static str>> NoOrigin<L, E> {
    /// The error for an empty input.
    pub fn get(&self) -> Result<L, E> {
        Err("the input is empty".into())
    }
}
