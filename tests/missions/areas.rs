//! Keep-out areas and the operating area.

use glam::DVec2;

use crate::charts::{EASTWARD, islands, rectangle};
use crate::harness::mission;

fn corners(points: &[[u32; 2]]) -> String {
    let positions: Vec<_> =
        points.iter().map(|[east, north]| format!("{{ east_m = {east}, north_m = {north} }}")).collect();
    format!("corners = [{}]", positions.join(", "))
}

const RANGE: &str =
    "[[keep_out]]\nname = 'range'\nposition = { east_m = 5000, north_m = 5000 }\nradius_m = 1000\n";

#[test]
fn a_keep_out_area_is_rounded_on_the_side_that_the_operating_area_leaves() {
    let area = corners(&[[0, 0], [10_000, 0], [10_000, 6000], [0, 6000]]);
    let text = format!("{EASTWARD}{RANGE}[operating_area]\n{area}");
    for scratch in [islands(&text, &[]), mission(&text)] {
        let sailed = scratch.sail("m.toml", &[]);
        let track: Vec<_> = sailed.assert_outcome("success").of("own").map(|row| row.position()).collect();
        assert!(track.iter().all(|at| at.distance(DVec2::splat(5000.0)) > 1090.0 && at.y < 5500.0));
        assert!(track.iter().any(|at| at.distance(DVec2::splat(5000.0)) < 1200.0));
    }
}

#[test]
fn there_is_no_way_round_by_the_outside_of_the_operating_area() {
    let text = format!(
        "{EASTWARD}[operating_area]\nposition = {{ east_m = 5000, north_m = 5000 }}\nradius_m = 4500"
    );
    let scratch = islands(&text, &[rectangle([4900.0, 400.0], [5100.0, 9600.0])]);
    let cause = |settings| scratch.plan("m.toml", settings)["no_route"].as_str().map(String::from);
    assert!(cause(&[]).unwrap().contains("closed water"));
    assert!(cause(&["transit.waypoints.0.east_m=10000"]).unwrap().contains("outside the operating area"));
    assert_eq!(cause(&["operating_area.radius_m=6000"]), None);
}

#[test]
fn a_mistaken_area_is_refused() {
    let keep_out = |points| format!("[[keep_out]]\n{}", corners(points));
    for (area, message) in [
        (
            keep_out(&[[0, 0], [900, 900], [900, 0], [0, 800]]),
            "keep_out.0.corners: the sides from corners 0 and 2 cross",
        ),
        (keep_out(&[[0, 0], [5, 5], [9, 9]]), "enclose no area"),
        (keep_out(&[[0, 0], [5, 5]]), "a list of 3 to 1000"),
        (RANGE.replace("radius_m = 1000", ""), "give either corners, or position and radius_m"),
        (RANGE.replace("1000", "4100"), "own ship starts in a keep-out area"),
    ] {
        let said = islands(&format!("{EASTWARD}{area}"), &[]).refusal(&["check", "m.toml"]);
        assert!(said.contains(message), "{said}");
    }
    assert!(mission(format!("{EASTWARD}{RANGE}")).refusal(&["check", "m.toml"]).contains("[operating_area]"));
}
