version "4.14"
// Constants may come in any order, but not in a circle.
const A = B; const B = A;
class Main { static void Main() {

} }
