fn main() {
    nlalr_build::Configuration::new().process_dir("../test-grammars/tests/grammars").unwrap();
}
