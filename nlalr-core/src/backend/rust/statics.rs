//! Tables as Rust.
//!
//! Arrays are statics, so that they exist once. The structs that point to them are constants, so
//! that the optimiser sees their lengths and flags wherever the driver is compiled.

use super::text::emit;
use crate::backend::tables::Matrix;
use std::fmt::Write as _;

/// The number of characters after which an array's line is broken.
const LINE_LENGTH: usize = 120;

pub struct Statics<'a> {
    pub out: &'a mut String,
    pub prefix: &'a str,
    pub runtime: &'a str,
}

impl Statics<'_> {
    /// Defines an array, and returns a reference to it.
    pub fn array<T: Literal>(&mut self, name: &str, items: &[T]) -> String {
        if items.is_empty() {
            return "&[]".into();
        }
        let prefix = self.prefix;
        emit!(self.out, "static {prefix}{name}: [{}; {}] = [", T::ty(prefix), items.len());
        let mut line_start = self.out.len();
        for item in items {
            item.write(self.out);
            self.out.push(',');
            if self.out.len() - line_start > LINE_LENGTH {
                self.out.push('\n');
                line_start = self.out.len();
            }
        }
        let line_end = if self.out.ends_with('\n') { "" } else { "\n" };
        emit!(self.out, "{line_end}];");
        format!("&{prefix}{name}")
    }

    /// A value of the runtime's struct `ty`, with a line for each field.
    pub fn record(&self, ty: &str, fields: &[String]) -> String {
        format!("{}::{ty} {{\n{},\n}}", self.runtime, fields.join(",\n"))
    }

    pub fn option(&self, value: Option<String>) -> String {
        let runtime = self.runtime;
        value.map_or(format!("{runtime}::None"), |value| format!("{runtime}::Some({value})"))
    }

    /// Defines the function that gives the driver a struct of tables.
    pub fn accessor(&mut self, name: &str, ty: &str, fields: &[String]) {
        let record = self.record(ty, fields);
        let Self { prefix, runtime, .. } = self;
        emit!(
            self.out,
            "#[inline(always)]\nconst fn {prefix}{name}() -> &'static {runtime}::{ty}<'static> {{
const {prefix}TABLES: &{runtime}::{ty}<'static> = &{record};
{prefix}TABLES
}}"
        );
    }
}

/// The named fields of an owner of tables, as those of the runtime's struct that it mirrors. Arrays
/// become statics, except those after `inline`, whose contents the optimiser is to see.
macro_rules! fields {
    ($statics:expr, $owner:expr, [$($name:ident),*] $(, inline [$($inline:ident),*])?) => {
        vec![
            $(super::statics::Field::field(&$owner.$name, stringify!($name), $statics),)*
            $($(format!("{}: &{:?}", stringify!($inline), $owner.$inline),)*)?
        ]
    };
}
pub(super) use fields;

/// A field of one of the runtime's structs.
pub trait Field {
    /// Its expression. A static that it needs is named after `name`.
    fn value(&self, name: &str, statics: &mut Statics<'_>) -> String;

    fn field(&self, name: &str, statics: &mut Statics<'_>) -> String {
        format!("{name}: {}", self.value(&name.to_uppercase(), statics))
    }
}

impl<T: Literal> Field for Vec<T> {
    fn value(&self, name: &str, statics: &mut Statics<'_>) -> String {
        statics.array(name, self)
    }
}

macro_rules! scalar_fields {
    ($($ty:ty),*) => {$(
        impl Field for $ty {
            fn value(&self, _: &str, _: &mut Statics<'_>) -> String {
                self.to_string()
            }
        }
    )*};
}
scalar_fields!(bool, u32, usize);

impl Field for Matrix {
    fn value(&self, name: &str, statics: &mut Statics<'_>) -> String {
        let layout = match self {
            Self::Dense { scale, cells } => {
                format!("Dense {{ scale: {scale}, cells: {} }}", statics.array(name, cells))
            }
            Self::Packed { bases, cells } => {
                let bases = statics.array(&format!("{name}_BASES"), bases);
                format!("Packed {{ bases: {bases}, cells: {} }}", statics.array(name, cells))
            }
        };
        format!("{}::Matrix::{layout}", statics.runtime)
    }
}

/// An item of an array.
pub trait Literal {
    fn ty(prefix: &str) -> String;
    fn write(&self, out: &mut String);
}

macro_rules! integer_literals {
    ($($ty:ty),*) => {$(
        impl Literal for $ty {
            fn ty(prefix: &str) -> String {
                format!("{prefix}core::primitive::{}", stringify!($ty))
            }

            fn write(&self, out: &mut String) {
                // Writing to a string cannot fail.
                let _ = write!(out, "{self}");
            }
        }
    )*};
}
integer_literals!(i8, u8, u16, u32);

impl<T: Literal, const N: usize> Literal for [T; N] {
    fn ty(prefix: &str) -> String {
        format!("[{}; {N}]", T::ty(prefix))
    }

    fn write(&self, out: &mut String) {
        for (index, item) in self.iter().enumerate() {
            out.push(if index == 0 { '[' } else { ',' });
            item.write(out);
        }
        out.push(']');
    }
}
