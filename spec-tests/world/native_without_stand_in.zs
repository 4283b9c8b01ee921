version "4.14"

class Show play
{
	static void Main()
	{
		let pawn = players[0].mo;
		if (pawn.health < 0) Door_Open(1, 2);
		pawn.A_StartSound("nothing");
		Console.Printf("so far so good");
		pawn.A_ChangeLinkFlags();
	}
}
