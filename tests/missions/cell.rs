//! Writes small S-57 cells and updates, from the standard. Positions are metres from 0° N 0° E.

use crate::charts::degrees;

pub const BOYLAT: u16 = 17;
pub const DEPARE: u16 = 42;
pub const DRGARE: u16 = 46;
pub const LNDARE: u16 = 71;
pub const OBSTRN: u16 = 86;
pub const SLCONS: u16 = 122;
pub const UWTROC: u16 = 153;
pub const WRECKS: u16 = 159;
const M_COVR: u16 = 302;

const CATCOV: u16 = 18;
pub const DRVAL1: u16 = 87;
pub const OBJNAM: u16 = 116;
pub const VALSOU: u16 = 179;

pub const INSERT: u8 = 1;
pub const DELETE: u8 = 2;
pub const MODIFY: u8 = 3;

const FEATURE: u8 = 100;
const ISOLATED_NODE: u8 = 110;
const NODE: u8 = 120;
const EDGE: u8 = 130;

type Fields = Vec<(&'static str, Vec<u8>)>;
pub type Attributes<'a> = &'a [(u16, &'a str)];

/// The record numbers of a feature and of its first edge, by which an update finds them.
#[derive(Clone, Copy)]
pub struct Id {
    feature: u32,
    vector: u32,
}

#[derive(Clone)]
pub struct Cell {
    pub edition: u32,
    pub update: u32,
    /// The scale of a base cell. An update has none.
    scale: Option<u32>,
    records: Vec<Fields>,
}

pub fn corners([west, south]: [f64; 2], [east, north]: [f64; 2]) -> Vec<[f64; 2]> {
    vec![[west, south], [west, north], [east, north], [east, south]]
}

impl Cell {
    pub fn covering(outline: &[[f64; 2]], scale: u32) -> Self {
        let mut cell = Self { edition: 7, update: 0, scale: Some(scale), records: Vec::new() };
        cell.area(M_COVR, &[(CATCOV, "1")], &[outline]);
        cell
    }

    pub fn update(number: u32) -> Self {
        Self { edition: 7, update: number, scale: None, records: Vec::new() }
    }

    pub fn point(&mut self, class: u16, attributes: Attributes, at: [f64; 2]) -> Id {
        let node = self.vector(ISOLATED_NODE, vec![("SG2D", coordinates(&[at]))]);
        self.feature(class, 1, attributes, [name(ISOLATED_NODE, node), vec![255; 3]].concat(), node)
    }

    pub fn line(&mut self, class: u16, attributes: Attributes, points: &[[f64; 2]]) -> Id {
        let edge = self.edge(points);
        self.feature(class, 2, attributes, [name(EDGE, edge), vec![1, 255, 255]].concat(), edge)
    }

    /// Adds an area. Each ring is stored as two edges: its last side, backwards, and all the other sides.
    pub fn area(&mut self, class: u16, attributes: Attributes, rings: &[&[[f64; 2]]]) -> Id {
        let (mut pointers, mut edges) = (Vec::new(), Vec::new());
        for (index, ring) in rings.iter().enumerate() {
            let usage = if index == 0 { 1 } else { 2 };
            for (points, orientation) in [(*ring, 1), (&[ring[0], ring[ring.len() - 1]], 2)] {
                edges.push(self.edge(points));
                pointers.extend([name(EDGE, edges[edges.len() - 1]), vec![orientation, usage, 255]].concat());
            }
        }
        self.feature(class, 3, attributes, pointers, edges[0])
    }

    pub fn delete(&mut self, id: Id) {
        self.records.push(vec![identity(id.feature, 255, 0, DELETE)]);
    }

    pub fn set(&mut self, id: Id, attributes: Attributes) {
        self.records.push(vec![identity(id.feature, 255, 0, MODIFY), values(attributes)]);
    }

    /// Changes one of the points between the ends of a feature's first edge, which are counted from 1.
    pub fn reshape(&mut self, id: Id, instruction: u8, index: u8, point: Option<[f64; 2]>) {
        let identity = ("VRID", [name(EDGE, id.vector), vec![2, 0, MODIFY]].concat());
        let new = point.map(|point| ("SG2D", coordinates(&[point])));
        self.records
            .push([identity, ("SGCC", vec![instruction, index, 0, 1, 0])].into_iter().chain(new).collect());
    }

    pub fn bytes(&self) -> Vec<u8> {
        let purpose = if self.scale.is_some() { 1 } else { 2 };
        let text = format!("TEST.000\x1f{}\x1f{}\x1f202401012024010103.1", self.edition, self.update);
        let count = |tag| self.records.iter().filter(|record| record[0].0 == tag).count() as u32;
        let counts = [0, 0, count("FRID"), 0, 0, 0, count("VRID"), 0].map(u32::to_le_bytes).concat();
        let about = vec![
            ("DSID", [name(10, 1), vec![purpose, 5], text.into()].concat()),
            ("DSSI", [vec![2, 1, 1], counts].concat()),
        ];
        let parameters = self.scale.map(|scale| {
            let [scale, units] = [scale, 10_000_000].map(|number| number.to_le_bytes().to_vec());
            vec![("DSPM", [name(20, 1), vec![2, 16, 12], scale, vec![1; 4], units].concat())]
        });
        let layout = vec![("DSID", b"1600;&   \x1fRCNM!RCID!EXPP!INTU\x1f(b11,b14,2b11)".to_vec())];
        let data = [&about].into_iter().chain(&parameters).chain(&self.records);
        record("3LE1 09", &layout)
            .into_iter()
            .chain(data.flat_map(|fields| record(" D     ", fields)))
            .collect()
    }

    fn edge(&mut self, points: &[[f64; 2]]) -> u32 {
        let ends = [(points[0], 1), (points[points.len() - 1], 2)].map(|(point, end)| {
            let node = self.vector(NODE, vec![("SG2D", coordinates(&[point]))]);
            [name(NODE, node), vec![255, 255, end, 255]].concat()
        });
        self.vector(EDGE, vec![("VRPT", ends.concat()), ("SG2D", coordinates(&points[1..points.len() - 1]))])
    }

    fn next_id(&self) -> u32 {
        100_000 * self.update + self.records.len() as u32 + 1
    }

    fn vector(&mut self, kind: u8, fields: Fields) -> u32 {
        let id = self.next_id();
        self.records.push([vec![("VRID", [name(kind, id), vec![1, 0, INSERT]].concat())], fields].concat());
        id
    }

    fn feature(
        &mut self,
        class: u16,
        primitive: u8,
        attributes: Attributes,
        pointers: Vec<u8>,
        vector: u32,
    ) -> Id {
        let feature = self.next_id();
        self.records.push(vec![
            identity(feature, primitive, class, INSERT),
            values(attributes),
            ("FSPT", pointers),
        ]);
        Id { feature, vector }
    }
}

fn name(kind: u8, id: u32) -> Vec<u8> {
    [&[kind][..], &id.to_le_bytes()].concat()
}

fn identity(id: u32, primitive: u8, class: u16, instruction: u8) -> (&'static str, Vec<u8>) {
    (
        "FRID",
        [name(FEATURE, id), vec![primitive, 2], class.to_le_bytes().into(), vec![1, 0, instruction]].concat(),
    )
}

fn values(attributes: Attributes) -> (&'static str, Vec<u8>) {
    let rows =
        attributes.iter().map(|(code, value)| [&code.to_le_bytes(), value.as_bytes(), b"\x1f"].concat());
    ("ATTF", rows.flatten().collect())
}

fn coordinates(points: &[[f64; 2]]) -> Vec<u8> {
    let numbers = points.iter().flat_map(|&point| degrees(point).into_iter().rev());
    numbers.flat_map(|degrees| ((degrees * 1e7).round() as i32).to_le_bytes()).collect()
}

fn record(kind: &str, fields: &Fields) -> Vec<u8> {
    let (mut directory, mut area) = (String::new(), Vec::new());
    for (tag, content) in fields {
        directory += &format!("{tag}{:04}{:04}", content.len() + 1, area.len());
        area.extend(content.iter().chain(b"\x1e"));
    }
    let start = 24 + directory.len() + 1;
    [format!("{:05}{kind}{start:05}   4404{directory}\x1e", start + area.len()).into_bytes(), area].concat()
}
