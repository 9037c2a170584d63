fn main() {
    nlalr_build::process_root().unwrap();
}
