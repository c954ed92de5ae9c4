//! What a key does.

use super::action::Action;
use super::prompt::{Answer, Prompt, Question};

use super::terminal::Key;
use super::view::View;
use super::{Exit, command_line};
use crate::view::{FeedMode, LogFilter, Outcome, Request, Seek, Snapshot, TargetChoice};

/// What is left to do once the view has been changed.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Nothing,
    Redraw,
    Send(Request),
    /// The whole screen, whatever is thought to be on it.
    Repaint,
    Suspend,
    Leave(Exit),
}

pub fn press(key: Key, snapshot: &Snapshot, view: &mut View) -> Effect {
    if let Some(prompt) = &mut view.prompt {
        match (prompt.question, key) {
            (Question::Command, Key::Tab) => {
                prompt.go_through(1, |line| command_line::completions(line, snapshot))
            }
            (Question::Command, Key::Up) => prompt.go_through(-1, |_| view.history.clone()),
            (Question::Command, Key::Down) => prompt.go_through(1, |_| view.history.clone()),
            _ => {
                return prompt
                    .press(key)
                    .map_or(Effect::Redraw, |answer| take_answer(answer, snapshot, view));
            }
        }
        return Effect::Redraw;
    }
    let Some(action) = view.rebindings.action(key, &snapshot.mode) else { return Effect::Nothing };
    view.notice = action.refusal(snapshot).map(Into::into);
    let is_steering = matches!(snapshot.mode, FeedMode::Local) && snapshot.is_armed() == Some(true);
    match action {
        _ if view.notice.is_some() => {}
        Action::View(change) => view.apply(change, snapshot),
        Action::Ask(question) => view.prompt = Some(Prompt::new(question)),
        Action::Line(line) => return run(&line, snapshot, view),
        Action::Command(command) => return Effect::Send(Request::Command(command)),
        Action::Control(control) => return Effect::Send(Request::Control(control)),
        Action::Seek(seek) => return Effect::Send(Request::Seek(seek)),
        Action::ChooseNearest => {
            let point = view.cursor.unwrap_or(view.camera.projection.centre);
            return Effect::Send(Request::Seek(Seek::Target(TargetChoice::Nearest(point))));
        }
        Action::Jump(topic, way) => {
            let sieve = if topic.is_some() {
                LogFilter { topic, ..LogFilter::default() }
            } else {
                view.log.sieve.clone()
            };
            return Effect::Send(Request::Seek(Seek::Entry(sieve, way)));
        }
        Action::TakeOver
            if snapshot.ending.as_ref().is_some_and(|ending| ending.outcome != Outcome::Aborted) =>
        {
            view.notice = Some("The mission is over here; go back to take over".into());
        }
        Action::TakeOver => return Effect::Leave(Exit::TakeOver(snapshot.tick)),
        Action::Repaint => return Effect::Repaint,
        Action::Suspend if is_steering => view.notice = Some("Not suspended: the autopilot is armed".into()),
        Action::Quit if is_steering => view.prompt = Some(Prompt::new(Question::QuitArmed)),
        Action::Suspend => return Effect::Suspend,
        Action::Quit => return Effect::Leave(Exit::Quit),
    }
    Effect::Redraw
}

fn run(line: &str, snapshot: &Snapshot, view: &mut View) -> Effect {
    command_line::interpret(line, snapshot, view).unwrap_or_else(|misuse| {
        view.notice = Some(misuse);
        Effect::Redraw
    })
}

fn take_answer(answer: Answer, snapshot: &Snapshot, view: &mut View) -> Effect {
    view.prompt = None;
    match answer {
        Answer::Command(line) => {
            view.remember(&line);
            return run(&line, snapshot, view);
        }
        Answer::Time(tick) => return Effect::Send(Request::Seek(Seek::To(tick))),
        Answer::Confirmed(command) => return Effect::Send(Request::Command(command)),
        Answer::Target(name) => return Effect::Send(Request::Seek(Seek::Target(TargetChoice::Named(name)))),
        Answer::Quit => return Effect::Leave(Exit::Quit),
        Answer::Search(words) => view.log.search(words),
        Answer::Unreadable(complaint) => view.notice = Some(complaint),
        Answer::Dismissed => view.notice = None,
    }
    Effect::Redraw
}
