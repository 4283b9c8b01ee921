version "4.14"
// Only ui code reads ui fields.
class Hud { ui int drawn; }
class Main { static void Main() {
int n = new("Hud").drawn;
} }
