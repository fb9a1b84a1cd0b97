//! A font of five by seven pixels, with two more rows for descenders.

use std::collections::HashMap;
use std::sync::LazyLock;

/// From one character to the next, in pixels.
pub const ADVANCE: i32 = 6;
/// From one line to the next.
pub const LINE_HEIGHT: i32 = 11;
const ROWS: usize = 9;

/// Each band of the sheet is a line of characters, and under each its picture.
const SHEET: &str = include_str!("font.txt");

/// Lit pixels side by side. The demo draws each stroke as one rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub x: i32,
    pub y: i32,
    pub length: i32,
}

static GLYPHS: LazyLock<HashMap<char, Vec<Stroke>>> = LazyLock::new(|| {
    let mut glyphs = HashMap::from([(' ', Vec::new())]);
    for band in Vec::from_iter(SHEET.lines()).chunks(1 + ROWS) {
        for (column, character) in band[0].split_whitespace().flat_map(str::chars).enumerate() {
            let rows = band[1..].iter().filter_map(|line| line.split(' ').nth(column));
            glyphs.insert(character, (0..).zip(rows).flat_map(strokes_in_row).collect());
        }
    }
    glyphs
});

fn strokes_in_row((y, row): (i32, &str)) -> impl Iterator<Item = Stroke> {
    let strokes = row.split('.').scan(0, move |next, lit| {
        let stroke = Stroke { x: *next, y, length: lit.len() as i32 };
        *next += stroke.length + 1;
        Some(stroke)
    });
    strokes.filter(|stroke| stroke.length > 0)
}

/// The strokes of a line of text. A character that the font lacks is drawn as `?`.
pub fn strokes(line: &str) -> impl Iterator<Item = Stroke> {
    (0..).zip(line.chars()).flat_map(|(position, character)| {
        let glyph = GLYPHS.get(&character).unwrap_or_else(|| &GLYPHS[&'?']);
        glyph.iter().map(move |&stroke| Stroke { x: position * ADVANCE + stroke.x, ..stroke })
    })
}

#[test]
fn no_two_letters_or_digits_look_alike() {
    let pixels = |character: char| -> std::collections::HashSet<_> {
        let row = |stroke: Stroke| (0..stroke.length).map(move |x| (stroke.x + x, stroke.y));
        strokes(&character.to_string()).flat_map(row).collect()
    };
    let distance = |one, other| pixels(one).symmetric_difference(&pixels(other)).count();
    let all = || ('A'..='Z').chain('a'..='z').chain('0'..='9').chain(['?']);
    for (one, other) in all().flat_map(|one| all().map(move |other| (one, other))) {
        assert!(one == other || distance(one, other) >= 2, "{one} and {other}");
    }
    // These meet in the names of formats, such as B8G8R8A8.
    for (one, other) in [('0', '8'), ('8', 'B'), ('B', '0')] {
        assert!(distance(one, other) >= 6, "{one} and {other}");
    }
}
