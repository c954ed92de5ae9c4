//! Just enough NMEA for a test to be a vessel's instruments and her autopilot.

use glam::DVec2;

pub const ORIGIN: [f64; 2] = [50.0, -4.0];
/// The metres in a degree of longitude and of latitude at [`ORIGIN`].
const DEGREE: DVec2 = DVec2::new(71_695.8, 111_229.0);

/// Converts metres east and north to latitude and longitude.
pub fn place(position: DVec2) -> [f64; 2] {
    let degrees = position / DEGREE;
    [ORIGIN[0] + degrees.y, ORIGIN[1] + degrees.x]
}

fn checksum(body: &str) -> String {
    format!("{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

/// Returns an RMC sentence. `status` is `A` for a valid fix.
pub fn rmc(second: u32, status: char, position: DVec2, course_deg: f64, speed_mps: f64) -> String {
    let [lat, lon] =
        place(position).map(|degrees| degrees.abs().trunc() * 100.0 + degrees.abs().fract() * 60.0);
    let (course, knots) = (course_deg.rem_euclid(360.0), speed_mps * 3600.0 / 1852.0);
    let body = format!(
        "GPRMC,12{:02}{:02},{status},{lat:09.4},N,{lon:010.4},W,{knots:.1},{course:.1},150624,,",
        second / 60,
        second % 60
    );
    format!("${body}*{}\r\n", checksum(&body))
}

/// The heading to steer, if `line` is an APB with a right checksum and a true bearing.
pub fn heading_to_steer(line: &str) -> Option<f64> {
    let (body, sum) = line.trim().strip_prefix('$')?.split_once('*')?;
    let fields: Vec<_> = body.split(',').collect();
    (sum == checksum(body) && fields[0].ends_with("APB") && fields[14] == "T")
        .then(|| fields[13].parse().unwrap())
}
