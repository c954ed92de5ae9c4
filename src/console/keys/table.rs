//! The default key bindings. Dispatch, the help, the footer and the manual all use these tables.
//!
//! A new key needs a [`Binding`] here, and its row in `docs/commands.md`. The tests print the rows to use.

use std::borrow::Cow;

use super::binding::Binding;
use crate::console::action::{Action, MenuAction, Navigation, StateChange};
use crate::console::layer::Layer;
use crate::console::projection::Direction;
use crate::console::prompt::PromptKind;
use crate::console::terminal::Key::{self, Char, Ctrl};
use crate::tick::Tick;
use crate::view::{ControlRequest, LogTopic, Seek, SeekDirection, SessionCommand};

const fn command_line(text: &'static str) -> Action {
    Action::CommandLine(Cow::Borrowed(text))
}

const fn navigate(navigation: Navigation) -> Action {
    Action::Change(StateChange::Navigate(navigation))
}

const fn pan(direction: Direction) -> Action {
    navigate(Navigation::Move(direction))
}

const fn toggle(layer: Layer) -> Action {
    Action::Change(StateChange::ToggleLayer(layer))
}

/// The key that acknowledges alarms. The alarm banner names it, so it has no hint in the footer.
pub const ACKNOWLEDGE: char = 'a';

const QUIT: &[(Key, Action)] = &[(Char('q'), Action::Quit), (Ctrl('c'), Action::Quit)];

/// The keys for any running mission, local or served.
pub const MISSION: &[Binding<Action>] = &[
    Binding {
        label: "a",
        description: "acknowledge the alarms",
        hint: None,
        keys: &[(Char(ACKNOWLEDGE), Action::Command(SessionCommand::Acknowledge))],
    },
    Binding {
        label: "e E",
        description: "arm (asks), disarm the autopilot",
        hint: Some("e/E autopilot"),
        keys: &[
            (Char('e'), Action::OpenPrompt(PromptKind::Arm)),
            (Char('E'), Action::Command(SessionCommand::Disarm)),
        ],
    },
    Binding {
        label: ":",
        description: "type a command (later pages)",
        hint: Some(": command"),
        keys: &[(Char(':'), Action::OpenPrompt(PromptKind::Command))],
    },
    Binding {
        label: "{ }",
        description: "turn the target to port, stbd",
        hint: None,
        keys: &[(Char('{'), command_line("steer target -15")), (Char('}'), command_line("steer target +15"))],
    },
    Binding {
        label: "J K",
        description: "slow down, speed up the target",
        hint: None,
        keys: &[(Char('J'), command_line("speed target -2")), (Char('K'), command_line("speed target +2"))],
    },
    Binding {
        label: "H L U",
        description: "steer own ship port, stbd; auto",
        hint: None,
        keys: &[
            (Char('H'), command_line("steer own -10")),
            (Char('L'), command_line("steer own +10")),
            (Char('U'), command_line("auto")),
        ],
    },
    Binding {
        label: "o V",
        description: "add a rock, vessel at the cursor",
        hint: None,
        keys: &[(Char('o'), command_line("add rock cursor")), (Char('V'), command_line("add vessel cursor"))],
    },
    Binding {
        label: "x",
        description: "remove what is at the cursor",
        hint: None,
        keys: &[(Char('x'), command_line("remove cursor"))],
    },
    Binding {
        label: "R !",
        description: "replan; abort to a safe stop",
        hint: None,
        keys: &[(Char('R'), command_line("replan")), (Char('!'), command_line("abort"))],
    },
];

/// The extra keys for the replay of a track file.
pub const TRACKS: &[Binding<Action>] = &[
    Binding {
        label: "u",
        description: "choose a target by name or MMSI",
        hint: Some("u target"),
        keys: &[(Char('u'), Action::OpenPrompt(PromptKind::Target))],
    },
    Binding {
        label: "Enter",
        description: "target the vessel at the cursor",
        hint: None,
        keys: &[(Key::Enter, Action::ChooseNearestTarget)],
    },
];

/// The keys for a mission that runs in this process. The last binding must be the one that quits.
pub const LOCAL: &[Binding<Action>] = &[Binding {
    label: "q Ctrl-C",
    description: "end the mission and quit",
    hint: Some("q quit"),
    keys: QUIT,
}];

/// The keys for any replay. The last binding must be the one that quits.
pub const REPLAY: &[Binding<Action>] = &[
    Binding {
        label: ",",
        description: "pause, and go back one second",
        hint: Some(", back"),
        keys: &[(Char(','), Action::Seek(Seek::StepBack))],
    },
    Binding {
        label: "r",
        description: "play in reverse, or forward",
        hint: Some("r reverse"),
        keys: &[(Char('r'), Action::Seek(Seek::Reverse))],
    },
    Binding {
        label: "g",
        description: "go to a time",
        hint: Some("g go to"),
        keys: &[(Char('g'), Action::OpenPrompt(PromptKind::Time))],
    },
    Binding {
        label: "( )",
        description: "go back, forward one minute",
        hint: None,
        keys: &[(Char('('), Action::Seek(Seek::By(-60))), (Char(')'), Action::Seek(Seek::By(60)))],
    },
    Binding {
        label: "Home End",
        description: "go to the start, the end",
        hint: None,
        keys: &[
            (Key::Home, Action::Seek(Seek::To(Tick(0)))),
            (Key::End, Action::Seek(Seek::To(Tick(u64::MAX)))),
        ],
    },
    Binding {
        label: "t T",
        description: "next, previous transition (|)",
        hint: None,
        keys: &[
            (Char('t'), Action::Jump(Some(LogTopic::Transition), SeekDirection::Later)),
            (Char('T'), Action::Jump(Some(LogTopic::Transition), SeekDirection::Earlier)),
        ],
    },
    Binding {
        label: "p P",
        description: "next, previous replan (r)",
        hint: None,
        keys: &[
            (Char('p'), Action::Jump(Some(LogTopic::Replan), SeekDirection::Later)),
            (Char('P'), Action::Jump(Some(LogTopic::Replan), SeekDirection::Earlier)),
        ],
    },
    Binding {
        label: "w W",
        description: "next, previous alarm (!)",
        hint: None,
        keys: &[
            (Char('w'), Action::Jump(Some(LogTopic::Alarm), SeekDirection::Later)),
            (Char('W'), Action::Jump(Some(LogTopic::Alarm), SeekDirection::Earlier)),
        ],
    },
    Binding {
        label: "n N",
        description: "next, previous match (*)",
        hint: None,
        keys: &[
            (Char('n'), Action::Jump(None, SeekDirection::Later)),
            (Char('N'), Action::Jump(None, SeekDirection::Earlier)),
        ],
    },
    Binding {
        label: "s",
        description: "take over: simulate from here",
        hint: Some("s take over"),
        keys: &[(Char('s'), Action::TakeOver)],
    },
    Binding { label: "q Ctrl-C", description: "quit", hint: Some("q quit"), keys: QUIT },
];

/// The keys for a mission that a server runs. The last binding must be the one that quits.
pub const ATTACHED: &[Binding<Action>] = &[
    Binding {
        label: "m",
        description: "take, ask for or give up control",
        hint: Some("m control"),
        keys: &[(Char('m'), Action::Control(ControlRequest::Transfer))],
    },
    Binding {
        label: "M",
        description: "keep control when asked for it",
        hint: None,
        keys: &[(Char('M'), Action::Control(ControlRequest::Keep))],
    },
    Binding {
        label: "X",
        description: "stop the mission (asks first)",
        hint: Some("X stop"),
        keys: &[(Char('X'), Action::OpenPrompt(PromptKind::Stop))],
    },
    Binding {
        label: "q Ctrl-C",
        description: "detach; the mission goes on",
        hint: Some("q detach"),
        keys: QUIT,
    },
];

/// The keys that control playback, in every mode.
pub const PLAYBACK: &[Binding<Action>] = &[
    Binding {
        label: "space",
        description: "pause or resume",
        hint: Some("space pause"),
        keys: &[(Char(' '), Action::Command(SessionCommand::TogglePause))],
    },
    Binding {
        label: ".",
        description: "pause, and advance one second",
        hint: Some(". step"),
        keys: &[(Char('.'), Action::Command(SessionCommand::Step))],
    },
    Binding {
        label: "< >",
        description: "run slower, faster",
        hint: Some("</> speed"),
        keys: &[
            (Char('<'), Action::Command(SessionCommand::Slower)),
            (Char('>'), Action::Command(SessionCommand::Faster)),
        ],
    },
];

/// The keys that control what is shown, in every mode.
pub const VIEW: &[Binding<Action>] = &[
    Binding {
        label: "d",
        description: "switch between deck and chart",
        hint: Some("d deck"),
        keys: &[(Char('d'), Action::Change(StateChange::ToggleDeck))],
    },
    Binding {
        label: "+ = -",
        description: "zoom in (+ or =), out",
        hint: Some("+/- zoom"),
        keys: &[
            (Char('+'), navigate(Navigation::ZoomIn)),
            (Char('='), navigate(Navigation::ZoomIn)),
            (Char('-'), navigate(Navigation::ZoomOut)),
        ],
    },
    Binding {
        label: "hjkl arrows",
        description: "pan, or move the cursor",
        hint: Some("hjkl pan"),
        keys: &[
            (Char('h'), pan(Direction::West)),
            (Char('j'), pan(Direction::South)),
            (Char('k'), pan(Direction::North)),
            (Char('l'), pan(Direction::East)),
            (Key::Left, pan(Direction::West)),
            (Key::Down, pan(Direction::South)),
            (Key::Up, pan(Direction::North)),
            (Key::Right, pan(Direction::East)),
        ],
    },
    Binding {
        label: "tab",
        description: "next pane or page (shift: back)",
        hint: Some("tab pane"),
        keys: &[
            (Key::Tab, navigate(Navigation::NextPane)),
            (Key::BackTab, navigate(Navigation::PreviousPane)),
        ],
    },
    Binding {
        label: "f",
        description: "follow the next ship or agent",
        hint: Some("f follow"),
        keys: &[(Char('f'), navigate(Navigation::Follow))],
    },
    Binding {
        label: "z",
        description: "fit the route or deck in view",
        hint: Some("z fit"),
        keys: &[(Char('z'), navigate(Navigation::Fit))],
    },
    Binding {
        label: "c",
        description: "show or hide the cursor",
        hint: Some("c cursor"),
        keys: &[(Char('c'), Action::Change(StateChange::ToggleCursor))],
    },
    Binding {
        label: "1-7",
        description: "show or hide a chart layer",
        hint: Some("1-7 layers"),
        keys: &[
            (Char('1'), toggle(Layer::Raw)),
            (Char('2'), toggle(Layer::Route)),
            (Char('3'), toggle(Layer::Path)),
            (Char('4'), toggle(Layer::Searched)),
            (Char('5'), toggle(Layer::Trails)),
            (Char('6'), toggle(Layer::Zones)),
            (Char('7'), toggle(Layer::Blocked)),
        ],
    },
    Binding {
        label: "PgUp PgDn",
        description: "scroll the log",
        hint: None,
        keys: &[
            (Key::PageUp, Action::Change(StateChange::ScrollLog(SeekDirection::Earlier))),
            (Key::PageDown, Action::Change(StateChange::ScrollLog(SeekDirection::Later))),
        ],
    },
    Binding {
        label: "/",
        description: "search the log",
        hint: None,
        keys: &[(Char('/'), Action::OpenPrompt(PromptKind::Search))],
    },
    Binding {
        label: "v",
        description: "filter the log by topic",
        hint: None,
        keys: &[(Char('v'), Action::Change(StateChange::NextLogTopic))],
    },
    Binding {
        label: "i",
        description: "inspect an entry (j k: others)",
        hint: None,
        keys: &[(Char('i'), Action::Change(StateChange::ToggleInspector))],
    },
    Binding {
        label: "Ctrl-L",
        description: "repaint the screen",
        hint: None,
        keys: &[(Ctrl('l'), Action::Repaint)],
    },
    Binding {
        label: "Ctrl-Z",
        description: "suspend to the shell",
        hint: None,
        keys: &[(Ctrl('z'), Action::Suspend)],
    },
    Binding {
        label: "?",
        description: "help, page by page (Esc closes)",
        hint: Some("? help"),
        keys: &[
            (Char('?'), Action::Change(StateChange::NextHelpPage)),
            (Key::Escape, Action::Change(StateChange::ClosePopups)),
        ],
    },
];

/// The keys of the menu of missions.
pub const MENU: &[Binding<MenuAction>] = &[
    Binding {
        label: "j k arrows",
        description: "choose a mission",
        hint: Some("j/k choose"),
        keys: &[
            (Char('j'), MenuAction::Move(1)),
            (Char('k'), MenuAction::Move(-1)),
            (Key::Down, MenuAction::Move(1)),
            (Key::Up, MenuAction::Move(-1)),
        ],
    },
    Binding {
        label: "PgUp PgDn",
        description: "move ten missions",
        hint: Some("PgUp/PgDn jump"),
        keys: &[(Key::PageUp, MenuAction::Move(-10)), (Key::PageDown, MenuAction::Move(10))],
    },
    Binding {
        label: "Enter",
        description: "start it",
        hint: Some("Enter start"),
        keys: &[(Key::Enter, MenuAction::Start)],
    },
    Binding {
        label: "Ctrl-Z",
        description: "suspend to the shell",
        hint: None,
        keys: &[(Ctrl('z'), MenuAction::Suspend)],
    },
    Binding {
        label: "q Ctrl-C",
        description: "quit",
        hint: Some("q quit"),
        keys: &[(Char('q'), MenuAction::Quit), (Ctrl('c'), MenuAction::Quit)],
    },
];
