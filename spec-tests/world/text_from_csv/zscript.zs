version "4.14"

class Show
{
	static void Main()
	{
		static const String LABELS[] = { "Hello", "Quoted", "Raven", "American", "Later", "Alias", "Pronoun" };
		foreach (label : LABELS) Console.Printf("%s", StringTable.Localize(label, false));
	}
}
