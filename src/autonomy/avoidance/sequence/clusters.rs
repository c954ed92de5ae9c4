//! Finds clusters of fixed obstacles that are too close together to pass between. Own ship must go round the whole
//! cluster, so she must act earlier.

use crate::autonomy::avoidance::Obstacle;
use crate::geometry::{Metres, Point, Rect};

struct Circle {
    centre: Point,
    radius: Metres,
    /// The index of the obstacle that the circle belongs to.
    obstacle: usize,
}

/// For each obstacle, half the diagonal of the box round the circle centres of its cluster. It is zero for a single
/// circle.
pub fn cluster_half_extents(obstacles: &[&Obstacle]) -> Vec<Metres> {
    let fixed = obstacles.iter().enumerate().filter(|(_, obstacle)| !obstacle.is_moving());
    let mut circles: Vec<Circle> = fixed
        .flat_map(|(index, obstacle)| {
            obstacle.centres().map(move |centre| Circle {
                centre,
                radius: obstacle.zones.warning,
                obstacle: index,
            })
        })
        .collect();
    circles.sort_by(|a, b| (a.centre.x - a.radius).total_cmp(&(b.centre.x - b.radius)));

    let mut clusters = ObstacleClusters((0..obstacles.len()).collect());
    for (index, a) in circles.iter().enumerate() {
        let overlapping_in_x =
            circles[index + 1..].iter().take_while(|b| b.centre.x - b.radius < a.centre.x + a.radius);
        for b in
            overlapping_in_x.filter(|b| a.centre.distance_squared(b.centre) < (a.radius + b.radius).powi(2))
        {
            clusters.join(a.obstacle, b.obstacle);
        }
    }
    let mut bounds = vec![Rect::around([]); obstacles.len()];
    for (index, obstacle) in obstacles.iter().enumerate() {
        let root = clusters.root(index);
        let reach = obstacle.outline.half_length;
        bounds[root] =
            bounds[root].union(Rect::around([obstacle.position - reach, obstacle.position + reach]));
    }
    (0..obstacles.len()).map(|index| bounds[clusters.root(index)].size().length() / 2.0).collect()
}

/// A union-find structure, which holds the index of each obstacle's parent.
struct ObstacleClusters(Vec<usize>);

impl ObstacleClusters {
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
