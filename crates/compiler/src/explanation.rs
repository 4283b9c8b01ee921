//! How the compiler understood an expression.

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// With every operation but the outermost in parentheses.
    pub grouping: String,
    /// The whole expression first, and each operation before its operands. Empty after an error.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// How many operations it is inside of.
    pub depth: usize,
    pub text: String,
    /// In the language's words.
    pub ty: String,
    /// What its operation converts it to, if anything.
    pub conversion: Option<Conversion>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    pub to: String,
    /// The language's reason.
    pub rule: &'static str,
}
