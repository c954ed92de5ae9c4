//! The streams of random numbers that come from a mission's seed.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The uses of a mission's seed. Each has its own stream of random numbers, so that more draws for one use do not
/// change the others.
#[derive(Debug, Clone, Copy)]
pub enum RandomStream {
    Scatter,
    Sensors,
    Current,
    ModelError,
}

impl RandomStream {
    pub fn rng(self, seed: u64) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(self as u64);
        rng
    }
}
