version "4.14"

class Show
{
	static void Main()
	{
		let flag = CVar.FindCVar("flag"), real = CVar.FindCVar("real"), tint = CVar.FindCVar("tint"), text = CVar.GetCVar("text");
		Console.Printf("%s %.10f %s %06x %d", flag.GetString(), real.GetFloat(), tint.GetString(), tint.GetInt(), text.GetInt());
		flag.SetFloat(0);
		real.SetString("2.5 and more");
		text.SetFloat(1.0 / 3);
		Console.Printf("%s %d %s %.0f", flag.GetString(), real.GetInt(), text.GetString(), sv_gravity);
	}
}
