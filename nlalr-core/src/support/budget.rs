//! Counted work, so that a search gives up at the same point on every machine.

/// The steps that a search may still take.
#[derive(Debug)]
pub struct Budget {
    left: u64,
}

/// A [`Budget`] ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Budget {
    /// A budget of `steps`.
    pub fn new(steps: u64) -> Self {
        Self { left: steps }
    }

    /// Counts `steps`.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        if self.left < steps as u64 {
            self.left = 0;
            return Err(Exhausted);
        }
        self.left -= steps as u64;
        Ok(())
    }

    /// The steps not yet spent.
    pub fn left(&self) -> u64 {
        self.left
    }

    /// Lets `work` spend at most `cap` of the steps.
    pub fn lend<T>(&mut self, cap: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut share = Self::new(cap.min(self.left));
        self.left -= share.left;
        let result = work(&mut share);
        self.left += share.left;
        result
    }
}
