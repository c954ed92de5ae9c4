//! Test data: one moment of an invented mission, with something for every pane to show.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use crate::chart::Chart;
use crate::deck::AgentSpec;
use crate::formats::charts::ChartFeatures;
use crate::geometry::{Angle, GeoBounds, LatLon, Point, Pose, Sector};
use crate::tick::Tick;
use crate::vessel::Outline;
use crate::vessel::flight_deck::{AgentKind, AgentState, DeckHost, DeckLayout, StuckReason};
use crate::vessel::{AvoidanceState, ContactId, Cpa, Kinematics, Phase, Role, Zone, ZoneRadii, flight_deck};
use crate::view::{
    AgentRoute, AgentView, AlarmView, AvoidanceView, DeckView, FeedMode, LayerTiming, LogEntry, LogLevel,
    LogTopic, OwnShipView, PlanView, Playback, Snapshot, StationView, Timeline, Trail, VesselView,
    VoyageScene, VoyageView,
};

pub const ROCK: LatLon = LatLon { lat: 30.712, lon: 122.625 };

pub fn chart() -> Chart {
    let islands = [
        vec![[122.640, 30.715], [122.636, 30.728], [122.648, 30.736], [122.655, 30.727], [122.664, 30.720]],
        vec![[122.668, 30.750], [122.675, 30.758], [122.686, 30.749]],
    ];
    let islands = islands.map(|ring| json!({ "type": "Polygon", "coordinates": [ring] }));
    let rock = json!({ "type": "Point", "coordinates": [ROCK.lon, ROCK.lat] });
    let land = json!({ "type": "GeometryCollection", "geometries": [islands[0], islands[1], rock] });
    ChartFeatures::from_geojson(&land.to_string(), GeoBounds::new([122.6, 30.7, 122.69, 30.78]))
        .unwrap()
        .into_chart(0.0)
        .unwrap()
}

pub fn voyage() -> VoyageView {
    let chart = chart();
    let plan = PlanView {
        since: Tick(0),
        searched: (0..60)
            .map(|i| Point::new(5600.0 + f64::from(i % 10) * 200.0, 3300.0 + f64::from(i / 10) * 200.0))
            .collect(),
        raw: points(&[(7600.0, 2000.0), (5000.0, 4600.0), (2600.0, 4600.0), (1500.0, 5700.0)]),
        route: points(&[(7600.0, 2000.0), (5000.0, 4500.0), (1500.0, 5700.0)]),
        path: points(&[
            (7600.0, 2000.0),
            (5000.0, 4500.0),
            (2200.0, 4900.0),
            (1600.0, 5200.0),
            (1500.0, 5700.0),
        ]),
    };
    let transitions = vec![
        entry(1.0, LogLevel::Info, "S0>S1 route found"),
        entry(369.0, LogLevel::Warning, "S1>S4 fisher blocks 305°, best heading 335°"),
        entry(370.0, LogLevel::Info, "S4>S2 buffer set"),
    ];
    VoyageView {
        scene: Arc::new(VoyageScene {
            frame: chart.frame(),
            chart: Some(Arc::new(chart)),
            has_recorded_tracks: true,
            waypoints: Arc::default(),
            trail_spacing: 20.0,
        }),
        own: OwnShipView {
            position: Point::new(7200.0, 2400.0),
            heading: Angle::from_degrees(312.0),
            speed: 20.4,
            rudder: Angle::from_degrees(4.0),
            thrust: 0.98,
            outline: Outline::default(),
            real: None,
            trail: Trail::new(points(&[(8400.0, 600.0), (7600.0, 2000.0)])),
        },
        phase: Phase::Approach,
        no_route: None,
        station: Some(StationView {
            position: Point::new(1600.0, 3600.0),
            tolerance: 50.0,
            held_for: None,
            required_hold: Some(120.0),
        }),
        status_lines: Vec::new(),
        waypoints: Arc::default(),
        next_waypoint: 0,
        eta: Some(717.0),
        plan: Some(Arc::new(plan)),
        replans: 2,
        vessels: vec![
            VesselView {
                id: ContactId::Target,
                report_age: 75.0,
                ..vessel("CARRIER", 1550.0, 4200.0, 355.0, 5.1)
            },
            VesselView {
                cpa: Cpa { distance: 60.0, time: 41.0 },
                cpa_zone: Zone::Warning,
                role: Some(Role::GiveWay),
                ..vessel("fisher", 6300.0, 3700.0, 160.0, 3.0)
            },
            VesselView {
                cpa: Cpa { distance: 1400.0, time: 0.0 },
                ..vessel("浙嵊渔 07", 4400.0, 5900.0, 0.0, 0.0)
            },
            VesselView {
                outline: Outline { half_length: Point::new(600.0, 200.0), ..Outline::default() },
                zones: ZoneRadii { obstacle: 100.0, forbidden: 160.0, warning: 240.0, safe: 320.0 },
                ..vessel("fish farm", 6900.0, 4900.0, 0.0, 0.0)
            },
        ],
        truth: Vec::new(),
        avoidance: AvoidanceView {
            state: AvoidanceState::ToBuffer,
            blocked: vec![Sector { from: Angle::from_degrees(285.0), width: Angle::from_degrees(40.0) }],
            buffer: Some(Point::new(7100.0, 3300.0)),
        },
        transitions,
    }
}

pub fn snapshot() -> Snapshot {
    let voyage = voyage();
    let mut log = voyage.transitions.clone();
    log.insert(1, entry(343.0, LogLevel::Info, "replan: target turned 38°"));
    Snapshot {
        name: "Plane guard".into(),
        tick: Tick::at(372.0),
        mode: FeedMode::Local,
        playback: Playback { paused: false, speed: Some(8.0) },
        ending: None,
        voyage: Some(voyage),
        deck: None,
        alarms: Vec::new(),
        links: Vec::new(),
        log,
        timings: vec![
            timing("chart", 12_000, 1),
            timing("search", 900, 4),
            timing("iterate", 1500, 4),
            timing("refine", 0, 0),
            timing("avoid", 20, 30),
            timing("tick", 60, 30),
        ],
    }
}

/// The same moment, in the replay of a recording that has an alarm later.
pub fn replay() -> Snapshot {
    let snapshot = snapshot();
    let alarm = LogEntry::new(Tick::at(600.0), LogLevel::Alarm, LogTopic::Alarm, "fisher: 40 m off".into());
    let log = snapshot.log.iter().cloned().chain([Arc::new(alarm)]).collect();
    let timeline = Timeline {
        end: Tick::at(900.0),
        log,
        is_complete: true,
        is_track_file: false,
        clock: None,
        notice: None,
    };
    Snapshot { mode: FeedMode::Replay(timeline), ..snapshot }
}

/// The same moment, with a deck on the target.
pub fn joint() -> Snapshot {
    let agent = |name, kind, [x, y, heading]: [f64; 3], speed, state| {
        let pose = Pose { position: flight_deck::point(x, y), heading: Angle::from_degrees(heading) };
        let AgentSpec { name, shape: footprint, .. } = AgentSpec::new(name, kind, pose);
        AgentView {
            name,
            kind,
            footprint,
            pose,
            speed,
            state,
            speed_factor: (kind == AgentKind::Crew).then_some(0.758),
        }
    };
    let agents = vec![
        agent("300", AgentKind::Aircraft, [232.0, 13.5, 355.0], 0.0, AgentState::Left),
        agent("301", AgentKind::Aircraft, [170.0, 0.0, 340.0], 2.0, AgentState::Moving),
        agent("302", AgentKind::Aircraft, [66.0, 26.0, 270.0], 0.0, AgentState::Scheduled),
        agent("tug", AgentKind::Tractor, [40.0, -5.0, 180.0], -1.0, AgentState::GivingWay("302".into())),
        agent("甲板员", AgentKind::Crew, [140.0, -5.0, 45.0], 1.1, AgentState::Moving),
        agent("chains", AgentKind::Crew, [280.0, 0.0, 0.0], 0.0, AgentState::Stuck(StuckReason::NoRoute)),
    ];
    let route_to = |agent: usize, x, y| {
        let goal = flight_deck::point(x, y);
        AgentRoute { agent, points: vec![agents[agent].pose.position, goal], goal }
    };
    let routes = vec![route_to(1, 224.0, -20.0), route_to(4, 150.0, 5.0)];
    let deck =
        DeckView { layout: Arc::new(DeckLayout::nimitz()), host: Some(DeckHost::Target), agents, routes };
    let mut snapshot = Snapshot { deck: Some(deck), ..snapshot() };
    snapshot.timings.insert(5, timing("deck", 40, 30));
    snapshot
}

fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
    pairs.iter().map(|&pair| pair.into()).collect()
}

fn entry(time: f64, level: LogLevel, text: &str) -> Arc<LogEntry> {
    let topic = if text.starts_with("replan") { LogTopic::Replan } else { LogTopic::Transition };
    Arc::new(LogEntry::new(Tick::at(time), level, topic, text.into()))
}

pub fn vessel(name: &str, east: f64, north: f64, course: f64, speed: f64) -> VesselView {
    let position = Point::new(east, north);
    let course = Angle::from_degrees(course);
    VesselView {
        motion: Kinematics::straight(0.0, position, course, speed),
        trail: Trail::new(vec![position - course.unit() * speed * 300.0]),
        ..VesselView::example(name)
    }
}

pub fn alarm(text: &str, is_acknowledged: bool) -> AlarmView {
    AlarmView { text: text.into(), is_acknowledged, is_over: false }
}

fn timing(layer: &str, typical_microseconds: u64, runs: u32) -> LayerTiming {
    let p50 = Duration::from_micros(typical_microseconds);
    LayerTiming {
        layer: layer.into(),
        p50,
        p99: p50 * 2,
        recent: (0..runs).map(|run| p50 * (2 + run * 2 % 3) / 2).collect(),
    }
}
