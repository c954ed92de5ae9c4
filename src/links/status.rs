//! The state and counts of one link.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::mission::Endpoint;
use crate::view::{LinkRole, LinkView};

/// The shortest time over which the rate of sentences is averaged.
const RATE_WINDOW: Duration = Duration::from_secs(3);
/// A source that is silent for longer than this has failed. A timeout is needed because a connection never closes if
/// its other end loses power. An AIS receiver may normally be silent for 3 minutes.
pub const MAX_SILENCE: Duration = Duration::from_secs(200);
pub const SILENT_MESSAGE: &str = "it has fallen silent";
pub const CLOSED_MESSAGE: &str = "the other end has closed it";

/// The status of one link. The link's task writes it, and the mission reads it from another thread.
pub struct LinkStatus {
    pub endpoint: Endpoint,
    stats: Mutex<LinkStats>,
}

struct LinkStats {
    state: ConnectionState,
    last_sentence: Option<Instant>,
    rejects: u64,
    window_start: Instant,
    /// The number of sentences since `window_start`.
    window_sentences: u64,
    /// The sentences per second in the window before this one.
    rate: f64,
}

enum ConnectionState {
    Connecting,
    Up,
    Down(String),
}

impl LinkStatus {
    pub fn new(endpoint: Endpoint) -> Self {
        let stats = LinkStats {
            state: ConnectionState::Connecting,
            last_sentence: None,
            rejects: 0,
            window_start: Instant::now(),
            window_sentences: 0,
            rate: 0.0,
        };
        Self { endpoint, stats: Mutex::new(stats) }
    }

    pub fn mark_connected(&self) {
        self.stats().state = ConnectionState::Up;
    }

    pub fn mark_failed(&self, cause: impl ToString) {
        // The operating system's error number means nothing to a watchkeeper, so it is removed.
        let cause = cause.to_string();
        self.stats().state =
            ConnectionState::Down(cause.split(" (os error").next().unwrap_or_default().into());
    }

    pub fn add_counts(&self, sentences: u64, rejects: u64) {
        let mut stats = self.stats();
        stats.window_sentences += sentences;
        stats.rejects += rejects;
        stats.last_sentence = (sentences > 0).then(Instant::now).or(stats.last_sentence);
    }

    /// The reason why the link is not connected, or `None` if it is.
    pub fn down_reason(&self) -> Option<String> {
        match &self.stats().state {
            ConnectionState::Connecting => Some("connecting".into()),
            ConnectionState::Up => None,
            ConnectionState::Down(cause) => Some(cause.clone()),
        }
    }

    /// The alarm text for a source whose last connection attempt failed, or that has sent sentences and then gone
    /// silent.
    pub fn fault(&self, now: Instant) -> Option<String> {
        let stats = self.stats();
        let cause = match &stats.state {
            ConnectionState::Down(cause) => cause,
            _ if now - stats.last_sentence? > MAX_SILENCE => SILENT_MESSAGE,
            _ => return None,
        };
        Some(format!("{}: {cause}", self.endpoint))
    }

    /// A warning if the source has never sent a sentence.
    pub fn no_data_warning(&self) -> Option<String> {
        let down_reason = self.down_reason();
        let stats = self.stats();
        let cause = down_reason.unwrap_or_else(|| format!("lines rejected: {}", stats.rejects));
        stats.last_sentence.is_none().then(|| format!("no sentence came from {}: {cause}", self.endpoint))
    }

    pub fn view(&self, role: LinkRole) -> LinkView {
        let down_reason = self.down_reason();
        let mut stats = self.stats();
        let window = stats.window_start.elapsed();
        if window >= RATE_WINDOW {
            stats.rate = stats.window_sentences as f64 / window.as_secs_f64();
            stats.window_start = Instant::now();
            stats.window_sentences = 0;
        }
        LinkView {
            endpoint: self.endpoint.to_string(),
            role,
            error: down_reason,
            rate: stats.rate.round() as u32,
            age_s: stats.last_sentence.map(|last| last.elapsed().as_secs() as u32),
            rejects: stats.rejects,
        }
    }

    fn stats(&self) -> MutexGuard<'_, LinkStats> {
        self.stats.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_is_at_fault_after_a_long_silence_but_only_if_it_has_sent_before() {
        let status = LinkStatus::new("udp://".parse().unwrap());
        let fault_after = |seconds| status.fault(Instant::now() + Duration::from_secs(seconds));
        status.mark_connected();
        assert_eq!(fault_after(1000), None);
        status.add_counts(1, 0);
        assert_eq!(fault_after(170), None);
        // Neither a bad line nor a new connection ends the silence.
        status.add_counts(0, 1);
        status.mark_connected();
        assert_eq!(fault_after(201).unwrap(), "udp://127.0.0.1:10110: it has fallen silent");
    }
}
