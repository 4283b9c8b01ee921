version "4.14"
// A read-only reference writes no field.
class Box { int n; }
class Main { static void Main() {
readonly<Box> b = new("Box"); b.n = 1;
} }
