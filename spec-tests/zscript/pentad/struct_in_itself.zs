version "4.14"
// A struct would be endless.
struct Nest { Nest inner[1]; }
class Main { static void Main() {
Nest n;
} }
