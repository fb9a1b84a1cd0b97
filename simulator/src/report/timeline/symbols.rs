//! The marks that a timeline is made of.

use super::{COLORS, STRIP};

pub struct Svg(pub String);

impl Svg {
    pub fn text(&mut self, x: f64, y: f64, class: &str, text: &str) {
        let text: String = text
            .chars()
            .filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'))
            .collect();
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        put!(self, r#"<text x="{x:.1}" y="{y:.1}" class="{class}">{text}</text>"#);
    }

    pub fn block(&mut self, [from, to]: [f64; 2], y: f64, fill: &str) {
        put!(
            self,
            r#"<rect x="{from:.1}" y="{y}" width="{:.1}" height="{STRIP}" fill="{fill}"/>"#,
            to - from
        );
    }

    pub fn dot(&mut self, x: f64, y: f64, radius: f64, fill: &str) {
        put!(self, r#"<circle cx="{x:.1}" cy="{y}" r="{radius}" fill="{fill}"/>"#);
    }

    pub fn cross(&mut self, x: f64, y: f64) {
        put!(self, r#"<path class="cross" d="M{:.1} {}l9 9m0-9l-9 9"/>"#, x - 4.5, y - 4.5);
    }

    pub fn tear(&mut self, x: f64, y: f64) {
        for class in ["halo", "tear"] {
            put!(self, r#"<path class="{class}" d="M{x:.1} {}l3 5l-6 6l6 6l-6 6l3 7"/>"#, y - 3.0);
        }
    }

    pub fn rescan(&mut self, x: f64, y: f64) {
        put!(self, r##"<path d="M{x:.1} {}l-5 8h10z" fill="#111"/>"##, y + STRIP + 1.0);
    }

    pub fn blank(&mut self, x: f64, y: f64, height: f64) {
        put!(self, r#"<path class="blank" d="M{x:.1} {y}v{height}"/>"#);
    }

    pub fn legend(&mut self) {
        const Y: f64 = 46.0;
        type Symbol = fn(&mut Svg, f64);
        let entries: [(&str, Symbol); 7] = [
            ("vertical blank", |svg, x| svg.blank(x, Y, STRIP)),
            ("frame presented", |svg, x| svg.dot(x, Y + 12.0, 7.0, COLORS[0])),
            ("on the screen", |svg, x| svg.block([x - 12.0, x + 12.0], Y, COLORS[0])),
            ("dropped", |svg, x| svg.cross(x, Y + 12.0)),
            ("torn", |svg, x| svg.tear(x, Y)),
            ("repeated: a stutter", |svg, x| {
                svg.block([x - 12.0, x + 12.0], Y, COLORS[0]);
                svg.block([x - 12.0, x + 12.0], Y, "url(#again)");
            }),
            ("the display reads the shared image", |svg, x| svg.rescan(x, Y - 16.0)),
        ];
        let mut x = 24.0;
        for (label, draw) in entries {
            draw(self, x);
            self.text(x + 17.0, Y + 16.0, "", label);
            x += 60.0 + 6.0 * label.len() as f64;
        }
    }
}
