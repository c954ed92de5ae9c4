//! Handles a key press: finds its action, and changes the console's state or returns an [`Effect`].

use super::action::Action;
use super::command_line;
use super::effect::{Effect, Exit};
use super::prompt::{Prompt, PromptKind, PromptResult};
use super::state::ConsoleState;
use super::terminal::Key;
use crate::view::{FeedMode, FeedRequest, LogFilter, Outcome, Seek, Snapshot, TargetChoice};

/// Handles one key. An open prompt takes every key; otherwise the key table gives the action.
pub fn press(key: Key, snapshot: &Snapshot, state: &mut ConsoleState) -> Effect {
    if let Some(prompt) = &mut state.prompt {
        match (prompt.kind, key) {
            (PromptKind::Command, Key::Tab) => {
                prompt.cycle_choices(1, |line| command_line::completions(line, snapshot))
            }
            (PromptKind::Command, Key::Up) => prompt.cycle_choices(-1, |_| state.history.clone()),
            (PromptKind::Command, Key::Down) => prompt.cycle_choices(1, |_| state.history.clone()),
            _ => {
                return prompt
                    .press(key)
                    .map_or(Effect::Redraw, |result| handle_prompt_result(result, snapshot, state));
            }
        }
        return Effect::Redraw;
    }
    let Some(action) = state.rebindings.action(key, &snapshot.mode) else { return Effect::Nothing };
    state.notice = action.refusal(snapshot).map(Into::into);
    let is_armed_here = matches!(snapshot.mode, FeedMode::Local) && snapshot.is_armed() == Some(true);
    match action {
        _ if state.notice.is_some() => {}
        Action::Change(change) => state.apply(change, snapshot),
        Action::OpenPrompt(kind) => state.prompt = Some(Prompt::new(kind)),
        Action::CommandLine(line) => return run_command(&line, snapshot, state),
        Action::Command(command) => return Effect::Send(FeedRequest::Command(command)),
        Action::Control(control) => return Effect::Send(FeedRequest::Control(control)),
        Action::Seek(seek) => return Effect::Send(FeedRequest::Seek(seek)),
        Action::ChooseNearestTarget => {
            let point = state.cursor.unwrap_or(state.camera.projection.centre);
            return Effect::Send(FeedRequest::Seek(Seek::Target(TargetChoice::Nearest(point))));
        }
        Action::Jump(topic, direction) => {
            let filter = if topic.is_some() {
                LogFilter { topic, ..LogFilter::default() }
            } else {
                state.log.filter.clone()
            };
            return Effect::Send(FeedRequest::Seek(Seek::Entry(filter, direction)));
        }
        Action::TakeOver
            if snapshot.ending.as_ref().is_some_and(|ending| ending.outcome != Outcome::Aborted) =>
        {
            state.notice = Some("The mission has ended at this time; go back to take over".into());
        }
        Action::TakeOver => return Effect::Leave(Exit::TakeOver(snapshot.tick)),
        Action::Repaint => return Effect::Repaint,
        Action::Suspend if is_armed_here => {
            state.notice = Some("Not suspended: the autopilot is armed".into())
        }
        Action::Quit if is_armed_here => state.prompt = Some(Prompt::new(PromptKind::QuitArmed)),
        Action::Suspend => return Effect::Suspend,
        Action::Quit => return Effect::Leave(Exit::Quit),
    }
    Effect::Redraw
}

fn run_command(line: &str, snapshot: &Snapshot, state: &mut ConsoleState) -> Effect {
    command_line::interpret(line, snapshot, state).unwrap_or_else(|error| {
        state.notice = Some(error);
        Effect::Redraw
    })
}

fn handle_prompt_result(result: PromptResult, snapshot: &Snapshot, state: &mut ConsoleState) -> Effect {
    state.prompt = None;
    match result {
        PromptResult::Command(line) => {
            state.add_to_history(&line);
            return run_command(&line, snapshot, state);
        }
        PromptResult::Time(tick) => return Effect::Send(FeedRequest::Seek(Seek::To(tick))),
        PromptResult::Confirmed(command) => return Effect::Send(FeedRequest::Command(command)),
        PromptResult::Target(name) => {
            return Effect::Send(FeedRequest::Seek(Seek::Target(TargetChoice::Named(name))));
        }
        PromptResult::Quit => return Effect::Leave(Exit::Quit),
        PromptResult::Search(words) => state.log.search(words),
        PromptResult::Invalid(message) => state.notice = Some(message),
        PromptResult::Dismissed => state.notice = None,
    }
    Effect::Redraw
}
