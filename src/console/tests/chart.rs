//! Tests of the depths, dangers and buoys on the chart pane.

use std::sync::Arc;

use super::{ASCII, UNICODE, render, state_after};
use crate::chart::{Attributes, Chart, ChartContents, ChartObject, FeatureKind, Shape};
use crate::console::terminal::Window;
use crate::console::theme::Theme;
use crate::console::{chart, fixture};
use crate::geometry::{Metres, Point, Rect, Segment};
use crate::view::{VoyageScene, VoyageView};

const CENTRE: Point = Point::new(2000.0, 7000.0);

fn object(
    kind: FeatureKind,
    depth: Option<Metres>,
    [east, north]: [Metres; 2],
    half_width: Metres,
) -> ChartObject {
    let at = CENTRE + Point::new(east, north);
    let shape = match half_width {
        0.0 => Shape::new(vec![Segment::new(at, at)], false),
        _ => Shape::from_rings(&[&Rect::at(at).grown(half_width).corners()]),
    };
    ChartObject {
        shape,
        attributes: Attributes { kind, depth, name: (kind == FeatureKind::Buoy).then(|| "No. \x1b7".into()) },
    }
}

/// Draws only the chart pane, at `scale` metres per column. `cursor` is the cursor's offset from the centre.
fn pane(theme: Theme, scale: Metres, cursor: Option<[Metres; 2]>) -> String {
    let objects = [
        object(FeatureKind::DepthArea, Some(9.1), [0.0, 0.0], 1500.0),
        object(FeatureKind::DepthArea, Some(1.8), [-500.0, 0.0], 400.0),
        object(FeatureKind::Rock, Some(-0.6), [-300.0, 0.0], 0.0),
        object(FeatureKind::Wreck, None, [400.0, 0.0], 0.0),
        object(FeatureKind::Obstruction, Some(12.0), [200.0, -200.0], 0.0),
        object(FeatureKind::Buoy, None, [100.0, 170.0], 0.0),
        object(FeatureKind::KeepOut, None, [600.0, 400.0], 100.0),
        object(FeatureKind::Land, None, [0.0, 1500.0], 20.0),
    ];
    let (hazards, non_hazards) = objects.into_iter().partition(|object| object.attributes.is_hazard(3.0));
    let plain = fixture::chart();
    let snapshot = fixture::snapshot();
    let voyage = fixture::voyage();
    let contents = ChartContents { hazards, non_hazards, safe_depth: 3.0 };
    let chart = Chart::from_shapes(plain.frame(), plain.bounds(), plain.outline().clone(), contents);
    let scene = VoyageScene { chart: Some(Arc::new(chart)), ..Arc::into_inner(voyage.scene).unwrap() };
    let voyage = VoyageView { scene: Arc::new(scene), plan: None, vessels: Vec::new(), ..voyage };

    let mut state = state_after(&snapshot, Window::new(120, 40), "");
    let projection = &mut state.camera.projection;
    projection.centre = CENTRE;
    projection.scale = scale;
    let window = Window::new(projection.size.width, projection.size.height);
    state.cursor = cursor.map(|offset| CENTRE + Point::from(offset));
    render(window, theme, |screen| chart::sea::draw(screen, window.area, &voyage, None, &state))
}

#[test]
fn detail_thins_as_the_view_widens_but_a_danger_in_safe_water_stays() {
    let legend = ["under 3.0 m", "keep out", "wreck", "buoy", "rock", "deep enough", "No. ?7", "islet"];
    for theme in [UNICODE, ASCII] {
        for (scale, shown) in [(20.0, &legend[..7]), (45.0, &legend[..6]), (100.0, &legend[..4])] {
            let pane = pane(theme, scale, None);
            assert!(theme.unicode || pane.is_ascii());
            assert_eq!(
                Vec::from_iter(legend.into_iter().filter(|entry| pane.contains(entry))),
                shown,
                "{pane}"
            );
        }
    }
    let widest = pane(UNICODE, 310.0, None);
    // A symbol that is shown appears twice: on the chart and in the legend.
    assert_eq!(['ψ', '·', '¡'].map(|symbol| widest.matches(symbol).count()), [2, 2, 0], "{widest}");
}

#[test]
fn the_cursor_names_what_is_under_it() {
    for (cursor, reading) in [
        ([-305.0, 5.0], "rock, dries 0.6 m"),
        ([-600.0, 0.0], "depth area, least depth 1.8 m"),
        ([0.0, 0.0], "depth area, least depth 9.1 m"),
        ([400.0, 0.0], "wreck, depth unknown"),
        ([100.0, 170.0], "buoy: No. ?7"),
        ([600.0, 400.0], "keep-out area"),
    ] {
        let pane = pane(UNICODE, 20.0, Some(cursor));
        assert!(pane.lines().nth(1).unwrap().contains(reading), "{pane}");
    }
}
