//! Runs a recording's inputs through this build's engine and deck, and compares their decisions with the recorded ones.

use std::fmt;

use serde_json::Value;

use crate::autonomy::AutonomySettings;
use crate::autonomy::engine::{Engine, EngineInputs, Instruction};
use crate::deck::DeckScenario;
use crate::deck::simulation::DeckSimulation;
use crate::geometry::Pose;
use crate::mission::AmendedSource;
use crate::recording::{EngineDecision, PlanSummary, Recording, RecordingError};
use crate::session::deck_commands;
use crate::session::planner_thread::new_planner;
use crate::session::script::EventSchedule;
use crate::text;
use crate::tick::Tick;
use crate::vessel::flight_deck;
use crate::view::directive::SimCommand;

/// A recording rounds an agent's position, heading and speed to the nearest thousandth.
const AGENT_TOLERANCE: f64 = 0.000_501;

/// The result of verifying a recording.
#[derive(Debug)]
pub enum VerifyOutcome {
    /// Every decision is the same up to this tick. It is the last tick, unless a gap in the recording follows.
    Same(Tick),
    /// Every decision is the same up to this tick, and the rest of the recording cannot be read.
    Damaged(Tick, RecordingError),
    Differs(Difference),
}

/// The first value that differs from the recording.
#[derive(Debug)]
pub struct Difference {
    tick: Tick,
    /// The name of the value.
    name: String,
    recorded: Value,
    computed: Value,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tick, name, recorded, computed } = self;
        write!(
            f,
            "tick {} (T+{}): {name} was {recorded}, and is now {computed}",
            tick.0,
            text::clock(tick.time())
        )
    }
}

/// Verifies the voyage and the deck. A difference in either is reported before damage or a gap.
pub fn verify(recording: &Recording) -> Result<VerifyOutcome, RecordingError> {
    let mission = recording.mission()?;
    let at_sea = match &mission.voyage {
        Some(voyage) => {
            check_engine(recording, &voyage.autonomy, AmendedSource::new(&mission.source, voyage.frame))?
        }
        None => VerifyOutcome::Same(recording.end),
    };
    let on_deck = match &mission.deck {
        Some(deck) => check_deck(
            recording,
            &deck.scenario,
            EventSchedule::new(&mission, recording.operator_directives()?),
        ),
        None => VerifyOutcome::Same(recording.end),
    };
    let precedence = |outcome: &VerifyOutcome| match outcome {
        VerifyOutcome::Differs(difference) => (0, difference.tick),
        VerifyOutcome::Damaged(until, _) | VerifyOutcome::Same(until) => (1, *until),
    };
    Ok(std::cmp::min_by_key(at_sea, on_deck, precedence))
}

fn check_engine(
    recording: &Recording,
    autonomy: &AutonomySettings,
    mut amended_source: AmendedSource,
) -> Result<VerifyOutcome, RecordingError> {
    let mut steps = recording.steps();
    let mut next_tick = Tick::default();
    let Some(start) = steps.next().transpose()?.filter(|start| start.decision.is_none()) else {
        return Ok(VerifyOutcome::Same(next_tick));
    };
    let (mut engine, mut request) = Engine::start(autonomy.clone(), start.own, &start.reports);
    let mut planner = new_planner(autonomy);
    for step in steps {
        let step = match step {
            Ok(step) => step,
            Err(damage) => return Ok(VerifyOutcome::Damaged(Tick(next_tick.0.saturating_sub(1)), damage)),
        };
        let Some(recorded) = step.decision.filter(|_| step.tick == next_tick) else { break };
        for instruction in &step.instructions {
            if let Instruction::Amend(amendment) = instruction
                && let Some(voyage) = amended_source.amend(amendment)?.voyage
            {
                engine.change_settings(voyage.autonomy.clone());
                planner = new_planner(&voyage.autonomy);
                request = None;
            }
        }
        // The tick at which a plan takes effect is a recorded input. The plan itself is computed again.
        let plan_result =
            request.take_if(|_| recorded.plan.is_some()).map(|request| planner.plan(&request).result);
        let plan = plan_result.as_ref().map(PlanSummary::from_result);
        let outputs = engine.step(EngineInputs {
            tick: next_tick,
            own: step.own,
            reports: &step.reports,
            lost: &step.lost,
            instructions: &step.instructions,
            plan_result,
        });
        let decision = EngineDecision::new(plan, &engine, &outputs);
        let mut values = recorded.named_values().into_iter().zip(decision.named_values());
        if let Some(((name, recorded), (_, computed))) =
            values.find(|(recorded, computed)| recorded != computed)
        {
            return Ok(VerifyOutcome::Differs(Difference {
                tick: next_tick,
                name: name.into(),
                recorded,
                computed,
            }));
        }
        request = outputs.request.or(request);
        next_tick = next_tick.after(1);
    }
    Ok(VerifyOutcome::Same(next_tick.min(recording.end)))
}

/// A deck's only inputs are its scenario and commands, so this runs it again and compares the agents' states.
fn check_deck(recording: &Recording, scenario: &DeckScenario, mut script: EventSchedule) -> VerifyOutcome {
    let mut deck = DeckSimulation::new(scenario);
    let mut tick = Tick::default();
    for state in recording.states() {
        let state = match state {
            Ok(state) => state,
            Err(damage) => return VerifyOutcome::Damaged(tick, damage),
        };
        loop {
            while let Some((directive, _)) = script.next_due(tick) {
                // A command that was refused in the recorded run is refused here too.
                if let SimCommand::Deck(command) = directive.command {
                    deck_commands::apply(&command, &mut deck, scenario).ok();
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
            let recorded = agents.len().into();
            let computed = deck.agents().len().into();
            return VerifyOutcome::Differs(Difference {
                tick,
                name: "the number of agents".into(),
                recorded,
                computed,
            });
        }
        for (recorded_agent, agent) in agents.iter().zip(deck.agents()) {
            let differs = |field, recorded, computed| {
                VerifyOutcome::Differs(Difference {
                    tick,
                    name: format!("{field} of {}", agent.name),
                    recorded,
                    computed,
                })
            };
            if recorded_agent.state != *agent.state {
                return differs(
                    "state",
                    recorded_agent.state.to_string().into(),
                    agent.state.to_string().into(),
                );
            }
            for ((field, recorded), (_, computed)) in agent_values(recorded_agent.pose, recorded_agent.speed)
                .into_iter()
                .zip(agent_values(agent.pose, agent.speed))
            {
                if (recorded - computed).abs() > AGENT_TOLERANCE {
                    return differs(field, recorded.into(), computed.into());
                }
            }
        }
    }
    VerifyOutcome::Same(tick)
}

/// The values of an agent that are compared, each with its name.
fn agent_values(pose: Pose, speed: f64) -> [(&'static str, f64); 4] {
    let [x, y] = flight_deck::coordinates(pose.position);
    [("x_m", x), ("y_m", y), ("heading_deg", pose.heading.degrees()), ("speed_mps", speed)]
}
