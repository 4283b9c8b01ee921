version "4.15.1"
// From 4.15.1 a const method is held to it.
class Box { int n; void Set() const { n = 1; } }
class Main { static void Main() {

} }
