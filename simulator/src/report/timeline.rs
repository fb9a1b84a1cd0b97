impl super::Report {
    /// A picture.
    pub fn timeline_svg(&self) -> String {
        unimplemented!()
    }
}
