version "4.14"
// Each directive needs an argument.

class Main { static void Main() {
Console.Printf("%d %d", 1);
} }
