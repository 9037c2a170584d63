//! What broken input costs, in bytes that are allocated at once.

use crate::rust::run_cases;

const COUNTER: &str = r#"
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static HELD: AtomicUsize = AtomicUsize::new(0);
    static PEAK: AtomicUsize = AtomicUsize::new(0);
    struct Counter;
    // Safety: it passes each call on unchanged.
    unsafe impl GlobalAlloc for Counter {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
            unsafe { System.alloc(layout) }
        }
        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            HELD.fetch_sub(layout.size(), Relaxed);
            unsafe { System.dealloc(block, layout) }
        }
    }
    #[global_allocator]
    static COUNTER: Counter = Counter;

    /// What each further `piece` adds to the peak of `parse`.
    fn bytes_for_each(piece: &str, parse: impl Fn(&str, usize)) -> usize {
        let [few, many] = [4_000, 8_000].map(|count| {
            PEAK.store(0, Relaxed);
            parse(&piece.repeat(count), count);
            PEAK.load(Relaxed)
        });
        many.saturating_sub(few) / 4_000
    }"#;

#[test]
fn an_open_bracket_or_an_error_costs_at_most_a_kilobyte() {
    let tiers = (0..20).map(|tier| {
        format!("E{tier}: () = {{ E{next}, E{tier} \"op{tier}\" E{next} }};", next = tier + 1)
    });
    let grammar = format!(
        r#"#[tree] grammar; pub S: () = (E0 ";")*; {} E20: () = {{ "x", "(" E0 ")" }};"#,
        String::from_iter(tiers)
    );
    let checks = r#"
        let bracket = bytes_for_each("(", |text, _| assert_eq!(S.parse_tree(text).errors().len(), 1));
        let error = bytes_for_each("(x;", |text, count| assert_eq!(S.parse_tree(text).errors().len(), count));
        assert!(bracket <= 1_024 && error <= 1_024, "{bracket} {error}");"#;
    run_cases(COUNTER, &[(&grammar, checks)]);
}
