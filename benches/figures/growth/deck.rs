//! The time of a deck's step as the deck grows.

use std::process::Command;

use crate::run::{Run, headless};
use crate::stats::table;

/// The run is short, so that most agents of the smallest crowd are still moving halfway through it.
const DURATION: &str = "duration_s=15";

/// A square deck, with agents placed at random.
pub struct Square {
    pub side: f64,
    /// As `--set` takes it.
    pub setting: String,
}

impl Square {
    /// `area_each` is in m². Half of the `vehicles` are aircraft.
    pub fn new(area_each: usize, vehicles: usize, crew: usize) -> Self {
        let side = (((vehicles + crew) * area_each) as f64).sqrt();
        let setting = format!(
            "deck={{ outline = [[0, 0], [{side}, 0], [{side}, {side}], [0, {side}]], \
             random = {{ aircraft = {0}, tractors = {0}, crew = {crew}, range_m = 100, room_m = 0.5 }} }}",
            vehicles / 2
        );
        Self { side, setting }
    }

    pub fn command(&self) -> Command {
        headless("deck-random", &[DURATION, &self.setting])
    }
}

pub fn steps() {
    table("Deck | Agents | Step, ms | Slowest | Peak MB");
    for (label, area_each, vehicle_percent) in [("Crew", 10, 0), ("Half vehicles", 1050, 50)] {
        for agents in [100, 1000, 10_000] {
            let vehicles = agents * vehicle_percent / 100;
            let run = Run::of(&mut Square::new(area_each, vehicles, agents - vehicles).command());
            let [step, slowest] = ["p50", "max"].map(|figure| run.figure(&format!("/deck/step_ms/{figure}")));
            println!(
                "| {label}, {area_each} m² each | {agents} | {step:.2} | {slowest:.1} | {:.0} |",
                run.peak_mb
            );
        }
    }
}
