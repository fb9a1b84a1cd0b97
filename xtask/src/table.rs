//! Tables that read well in a terminal and paste into Markdown.

use std::fmt;

pub struct Table {
    /// The headings come first.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl ToString>) -> Self {
        let mut table = Self { rows: Vec::new() };
        table.row(headings);
        table
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        let escaped = |cell: String| cell.replace('|', "\\|").replace(char::is_control, " ");
        self.rows.push(cells.into_iter().map(|cell| escaped(cell.to_string())).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            let cells = self.rows.iter().filter_map(|row| row.get(column));
            cells.map(|cell| cell.chars().count()).max()
        };
        let widths: Vec<_> = (0..).map_while(width).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        let (headings, body) = self.rows.split_at(1);
        for row in headings.iter().chain([&rule]).chain(body) {
            for (column, width) in widths.iter().enumerate() {
                write!(f, "| {:width$} ", row.get(column).map_or("", String::as_str))?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

#[test]
fn columns_line_up_and_cells_stay_text() {
    let mut table = Table::new(["what", "s"]);
    table.row(["a|b\nc", "1.5"]);
    assert_eq!(table.to_string(), "| what   | s   |\n| ------ | --- |\n| a\\|b c | 1.5 |\n");
}
