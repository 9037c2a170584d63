fn main() {
    // `process_root()` would also take `corpus/`, where some grammars are ambiguous on purpose.
    nlalr_build::process_src().unwrap();
    nlalr_build::Configuration::new().process_dir("tests/grammars").unwrap();
}
