//! Fixed obstacles that lie too close to pass between must be rounded as one, which takes longer.

use super::Obstacle;
use crate::geometry::{Metres, Point, Rect};

struct Circle {
    centre: Point,
    radius: Metres,
    obstacle: usize,
}

/// For each obstacle, half the extent of the line of centres that she is part of: zero for a circle on its own.
pub fn half_extents(obstacles: &[Obstacle]) -> Vec<Metres> {
    let fixed = obstacles.iter().enumerate().filter(|(_, obstacle)| !obstacle.is_under_way());
    let mut circles: Vec<Circle> = fixed
        .flat_map(|(index, obstacle)| {
            obstacle.centres().map(move |centre| Circle {
                centre,
                radius: obstacle.warning_radius(),
                obstacle: index,
            })
        })
        .collect();
    circles.sort_by(|a, b| (a.centre.x - a.radius).total_cmp(&(b.centre.x - b.radius)));

    let mut reefs = Reefs((0..obstacles.len()).collect());
    for (index, a) in circles.iter().enumerate() {
        let abreast =
            circles[index + 1..].iter().take_while(|b| b.centre.x - b.radius < a.centre.x + a.radius);
        for b in abreast.filter(|b| a.centre.distance_squared(b.centre) < (a.radius + b.radius).powi(2)) {
            reefs.join(a.obstacle, b.obstacle);
        }
    }
    let mut bounds = vec![Rect::around([]); obstacles.len()];
    for (index, obstacle) in obstacles.iter().enumerate() {
        let (root, reach) = (reefs.root(index), obstacle.outline.half_length);
        bounds[root] =
            bounds[root].joined(Rect::around([obstacle.position - reach, obstacle.position + reach]));
    }
    (0..obstacles.len()).map(|index| bounds[reefs.root(index)].size().length() / 2.0).collect()
}

/// Disjoint sets: each obstacle's parent.
struct Reefs(Vec<usize>);

impl Reefs {
    fn root(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let root = self.root(a);
        self.0[root] = self.root(b);
    }
}
