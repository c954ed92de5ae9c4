//! A Nimitz-class flight deck. The figures are representative, and `docs/methods.md` says where they come from.

use crate::geometry::{Metres, Point};
use crate::vessel::flight_deck::{DeckLayout, Marking, MarkingKind, point, rectangle};

const OUTLINE: &[[Metres; 2]] = &[
    [0.0, -18.3],
    [42.7, -20.1],
    [45.7, -39.0],
    [225.2, -43.3],
    [256.6, -19.2],
    [332.8, -14.6],
    [332.8, 12.8],
    [259.1, 19.8],
    [234.7, 36.6],
    [54.9, 36.6],
    [22.3, 29.6],
    [17.1, 20.1],
    [0.0, 20.4],
];
const ISLAND: &[[Metres; 2]] =
    &[[88.4, 24.4], [88.4, 36.6], [132.6, 36.6], [132.6, 19.2], [120.4, 19.2], [120.4, 24.4]];
const LANDING_AREA: &[[Metres; 2]] =
    &[[0.0, 20.2], [255.4, -20.2], [225.2, -43.3], [91.4, -40.1], [91.4, -23.3], [0.0, -8.8]];

impl DeckLayout {
    pub fn nimitz() -> Self {
        let markings = [
            (MarkingKind::Island, "island", points(ISLAND)),
            (MarkingKind::LandingArea, "landing area", points(LANDING_AREA)),
            (MarkingKind::Centreline, "", points(&[[0.0, 5.7], [239.7, -32.2]])),
            (MarkingKind::Catapult, "cat 1", points(&[[225.9, 16.8], [319.9, 8.3]])),
            (MarkingKind::Catapult, "cat 2", points(&[[224.3, -5.0], [318.8, -7.4]])),
            (MarkingKind::Catapult, "cat 3", points(&[[128.3, -21.9], [222.5, -29.0]])),
            (MarkingKind::Catapult, "cat 4", points(&[[111.9, -33.5], [206.3, -33.5]])),
            (MarkingKind::Elevator, "el 1", rectangle([180.1, 19.8], [201.5, 36.6])),
            (MarkingKind::Elevator, "el 2", rectangle([133.8, 19.8], [155.1, 36.6])),
            (MarkingKind::Elevator, "el 3", rectangle([55.5, 19.2], [76.5, 36.6])),
            (MarkingKind::Elevator, "el 4", rectangle([44.2, -39.0], [65.5, -20.7])),
            (MarkingKind::Parking, "corral", rectangle([156.0, 16.0], [179.0, 36.0])),
            (MarkingKind::Parking, "patio", rectangle([26.0, 17.0], [54.0, 30.0])),
            (MarkingKind::Parking, "finger", rectangle([66.5, -39.0], [90.0, -23.5])),
        ];
        Self {
            outline: points(OUTLINE),
            obstacles: vec![points(ISLAND)],
            markings: markings
                .map(|(kind, label, points)| Marking { kind, label: label.into(), points })
                .into(),
        }
    }
}

fn points(coordinates: &[[Metres; 2]]) -> Vec<Point> {
    coordinates.iter().map(|&[forward, starboard]| point(forward, starboard)).collect()
}
