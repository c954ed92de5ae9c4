//! How one link is doing. Its task writes this, and the mission reads it.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::mission::Endpoint;
use crate::view::{LinkRole, LinkView};

const RATE_OVER: Duration = Duration::from_secs(3);
/// A connection whose other end has lost power never closes. An AIS receiver may hear nothing for 3 minutes.
pub const LONGEST_SILENCE: Duration = Duration::from_secs(200);
pub const SILENT: &str = "it has fallen silent";
pub const HUNG_UP: &str = "the other end has closed it";

pub struct LinkStatus {
    pub endpoint: Endpoint,
    reading: Mutex<Reading>,
}

struct Reading {
    state: State,
    last_sentence: Option<Instant>,
    rejects: u64,
    /// The sentences since the moment given, and their rate before it.
    counted: (u64, Instant),
    rate: f64,
}

enum State {
    Connecting,
    Up,
    Down(String),
}

impl LinkStatus {
    pub fn new(endpoint: Endpoint) -> Self {
        let reading = Reading {
            state: State::Connecting,
            last_sentence: None,
            rejects: 0,
            counted: (0, Instant::now()),
            rate: 0.0,
        };
        Self { endpoint, reading: Mutex::new(reading) }
    }

    pub fn connect(&self) {
        self.reading().state = State::Up;
    }

    pub fn fail(&self, cause: impl ToString) {
        // The system's number for an error tells a watchkeeper nothing.
        let cause = cause.to_string();
        self.reading().state = State::Down(cause.split(" (os error").next().unwrap_or_default().into());
    }

    pub fn count(&self, sentences: u64, rejects: u64) {
        let mut reading = self.reading();
        reading.counted.0 += sentences;
        reading.rejects += rejects;
        reading.last_sentence = (sentences > 0).then(Instant::now).or(reading.last_sentence);
    }

    /// Why it is not connected.
    pub fn trouble(&self) -> Option<String> {
        match &self.reading().state {
            State::Connecting => Some("connecting".into()),
            State::Up => None,
            State::Down(cause) => Some(cause.clone()),
        }
    }

    /// A source's name and its trouble, once an attempt has failed or it has stopped speaking.
    pub fn fault(&self, now: Instant) -> Option<String> {
        let reading = self.reading();
        let cause = match &reading.state {
            State::Down(cause) => cause,
            _ if now - reading.last_sentence? > LONGEST_SILENCE => SILENT,
            _ => return None,
        };
        Some(format!("{}: {cause}", self.endpoint))
    }

    /// Says so if it has never given a sentence.
    pub fn silence(&self) -> Option<String> {
        let (trouble, reading) = (self.trouble(), self.reading());
        let cause = trouble.unwrap_or_else(|| format!("lines rejected: {}", reading.rejects));
        reading.last_sentence.is_none().then(|| format!("no sentence came from {}: {cause}", self.endpoint))
    }

    pub fn view(&self, duty: LinkRole) -> LinkView {
        let (trouble, mut reading) = (self.trouble(), self.reading());
        let (count, since) = reading.counted;
        if since.elapsed() >= RATE_OVER {
            (reading.rate, reading.counted) =
                (count as f64 / since.elapsed().as_secs_f64(), (0, Instant::now()));
        }
        LinkView {
            endpoint: self.endpoint.to_string(),
            duty,
            trouble,
            rate: reading.rate.round() as u32,
            age_s: reading.last_sentence.map(|last| last.elapsed().as_secs() as u32),
            rejects: reading.rejects,
        }
    }

    fn reading(&self) -> MutexGuard<'_, Reading> {
        self.reading.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_that_has_spoken_and_then_long_been_silent_is_at_fault() {
        let gauge = LinkStatus::new("udp://".parse().unwrap());
        let fault_after = |seconds| gauge.fault(Instant::now() + Duration::from_secs(seconds));
        gauge.connect();
        assert_eq!(fault_after(1000), None);
        gauge.count(1, 0);
        assert_eq!(fault_after(170), None);
        // Neither bad lines nor a new connection are speech.
        gauge.count(0, 1);
        gauge.connect();
        assert_eq!(fault_after(201).unwrap(), "udp://127.0.0.1:10110: it has fallen silent");
    }
}
