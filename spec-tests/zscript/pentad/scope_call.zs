version "4.14"
// Data code cannot call play code.
class Game play { static void Tick() {} }
class Main { static void Main() {
Game.Tick();
} }
