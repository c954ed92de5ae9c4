//! Runs a recording's inputs through today's engine and deck, and compares what they decide.

use std::fmt;

use serde_json::Value;

use crate::autonomy::AutonomySettings;
use crate::autonomy::engine::{Engine, Inputs, Instruction};
use crate::deck::Scenario;
use crate::deck::simulation::Deck;
use crate::geometry::Pose;
use crate::mission::AmendedSource;
use crate::recording::{Decision, PlanSummary, Recording, RecordingError};
use crate::session::script::Script;
use crate::session::{deck_orders, planner_thread};
use crate::text;
use crate::tick::Tick;
use crate::vessel::flight_deck;
use crate::view::directive::SimCommand;

/// A recording has an agent's figures to the nearest thousandth.
const AGENT_TOLERANCE: f64 = 0.000_501;

#[derive(Debug)]
pub enum Verdict {
    /// Up to the tick given, which is the last unless a gap in the recording follows it.
    Same(Tick),
    /// The same up to the tick given, after which the recording cannot be read.
    Damaged(Tick, RecordingError),
    Differs(Difference),
}

#[derive(Debug)]
pub struct Difference {
    tick: Tick,
    value: String,
    recorded: Value,
    now: Value,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tick, value, recorded, now } = self;
        write!(
            f,
            "tick {} (T+{}): {value} was {recorded}, and is now {now}",
            tick.0,
            text::clock(tick.time())
        )
    }
}

pub fn verify(recording: &Recording) -> Result<Verdict, RecordingError> {
    let mission = recording.mission()?;
    let at_sea = match &mission.voyage {
        Some(voyage) => {
            check_engine(recording, &voyage.autonomy, AmendedSource::new(&mission.source, voyage.frame))?
        }
        None => Verdict::Same(recording.end),
    };
    let on_deck = match &mission.deck {
        Some(deck) => check_deck(recording, &deck.scenario, Script::new(&mission, recording.events()?)),
        None => Verdict::Same(recording.end),
    };
    let precedence = |verdict: &Verdict| match verdict {
        Verdict::Differs(difference) => (0, difference.tick),
        Verdict::Damaged(until, _) | Verdict::Same(until) => (1, *until),
    };
    Ok(std::cmp::min_by_key(at_sea, on_deck, precedence))
}

fn check_engine(
    recording: &Recording,
    autonomy: &AutonomySettings,
    mut briefing: AmendedSource,
) -> Result<Verdict, RecordingError> {
    let (mut steps, mut next) = (recording.steps(), Tick::default());
    let Some(start) = steps.next().transpose()?.filter(|start| start.decision.is_none()) else {
        return Ok(Verdict::Same(next));
    };
    let (mut engine, mut request) = Engine::start(autonomy.clone(), start.own, &start.reports);
    let mut planner = planner_thread::planner(autonomy);
    for step in steps {
        let step = match step {
            Ok(step) => step,
            Err(damage) => return Ok(Verdict::Damaged(Tick(next.0.saturating_sub(1)), damage)),
        };
        let Some(recorded) = step.decision.filter(|_| step.tick == next) else { break };
        for instruction in &step.instructions {
            if let Instruction::Amend(amendment) = instruction
                && let Some(voyage) = briefing.amend(amendment)?.voyage
            {
                engine.retask(voyage.autonomy.clone());
                (planner, request) = (planner_thread::planner(&voyage.autonomy), None);
            }
        }
        // When a plan takes effect is an input; what it says is not.
        let answer =
            request.take_if(|_| recorded.plan.is_some()).map(|request| planner.plan(&request).result);
        let plan = answer.as_ref().map(PlanSummary::of);
        let outputs = engine.step(Inputs {
            tick: next,
            own: step.own,
            reports: &step.reports,
            lost: &step.lost,
            instructions: &step.instructions,
            answer,
        });
        let decision = Decision::new(plan, &engine, &outputs);
        let mut values = recorded.values().into_iter().zip(decision.values());
        if let Some(((value, recorded), (_, now))) = values.find(|(was, is)| was != is) {
            return Ok(Verdict::Differs(Difference { tick: next, value: value.into(), recorded, now }));
        }
        (request, next) = (outputs.request.or(request), next.after(1));
    }
    Ok(Verdict::Same(next.min(recording.end)))
}

/// A deck has no inputs but its mission and its orders, so it is judged by where its agents are.
fn check_deck(recording: &Recording, scenario: &Scenario, mut script: Script) -> Verdict {
    let (mut deck, mut tick) = (Deck::new(scenario), Tick::default());
    for state in recording.states() {
        let state = match state {
            Ok(state) => state,
            Err(damage) => return Verdict::Damaged(tick, damage),
        };
        loop {
            while let Some((directive, _)) = script.next_due(tick) {
                // One that was refused is refused again.
                if let SimCommand::Deck(deed) = directive.command {
                    deck_orders::give(&deed, &mut deck, scenario).ok();
                }
            }
            if tick >= state.tick {
                break;
            }
            deck.step();
            tick = tick.after(1);
        }
        let agents = state.deck.map(|deck| deck.agents).unwrap_or_default();
        if agents.len() != deck.agents().len() {
            let [recorded, now] = [agents.len(), deck.agents().len()].map(Value::from);
            return Verdict::Differs(Difference {
                tick,
                value: "the number of agents".into(),
                recorded,
                now,
            });
        }
        for (was, is) in agents.iter().zip(deck.agents()) {
            let differs = |field, recorded, now| {
                Verdict::Differs(Difference { tick, value: format!("{field} of {}", is.name), recorded, now })
            };
            if was.state != *is.state {
                return differs("state", was.state.to_string().into(), is.state.to_string().into());
            }
            for ((field, recorded), (_, now)) in
                figures(was.pose, was.speed).into_iter().zip(figures(is.pose, is.speed))
            {
                if (recorded - now).abs() > AGENT_TOLERANCE {
                    return differs(field, recorded.into(), now.into());
                }
            }
        }
    }
    Verdict::Same(tick)
}

fn figures(pose: Pose, speed: f64) -> [(&'static str, f64); 4] {
    let [x, y] = flight_deck::coordinates(pose.position);
    [("x_m", x), ("y_m", y), ("heading_deg", pose.heading.degrees()), ("speed_mps", speed)]
}
