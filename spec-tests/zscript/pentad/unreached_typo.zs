version "4.14"
// Without the engine, unreached code is checked too.
class A { void F() { typo = 1; } }
class Main { static void Main() {

} }
