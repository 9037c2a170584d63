//! Runtime for parsers made by nlalr.
