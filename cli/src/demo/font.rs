//! Capitals and digits of three by five pixels.

/// Each row of a glyph is one octal digit, top row first.
fn glyph(character: char) -> u16 {
    const LETTERS: [u16; 26] = [
        0o25755, 0o65656, 0o34443, 0o65556, 0o74647, 0o74644, 0o34553, 0o55755, 0o72227, 0o11152,
        0o55655, 0o44447, 0o57755, 0o65555, 0o25552, 0o65644, 0o25573, 0o65655, 0o34216, 0o72222,
        0o55557, 0o55552, 0o55775, 0o55255, 0o55222, 0o71247,
    ];
    const DIGITS: [u16; 10] =
        [0o75557, 0o26227, 0o71747, 0o71317, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717];
    match character.to_ascii_uppercase() {
        letter @ 'A'..='Z' => LETTERS[letter as usize - 'A' as usize],
        digit @ '0'..='9' => DIGITS[digit as usize - '0' as usize],
        '-' | '_' => 0o00700,
        '.' | ',' => 0o00002,
        ':' => 0o02020,
        _ => 0,
    }
}

/// The column and row of each lit pixel of a line.
pub fn pixels(line: &str) -> impl Iterator<Item = (i32, i32)> {
    (0..).zip(line.chars().map(glyph)).flat_map(|(position, glyph)| {
        (0..15)
            .filter(move |bit| glyph >> (14 - bit) & 1 == 1)
            .map(move |bit| (position * 4 + bit % 3, bit / 3))
    })
}
