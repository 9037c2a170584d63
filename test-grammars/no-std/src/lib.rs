//! A parser in a crate without `std`.

#![no_std]

nlalr_runtime::nlalr_mod!(pub settings);

// `std` has a handler of its own, so this fails to compile if anything brings `std` in.
#[cfg(not(test))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[test]
fn it_parses() {
    let settings = settings::SettingsParser::new().parse("größe: 1 2 name: x").unwrap();
    assert_eq!(settings, [("größe", 2), ("name", 1)]);
}
