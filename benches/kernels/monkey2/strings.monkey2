' Joining, number formatting, searching and slicing of short strings.
Function Run:Int( rounds:Int )
	Local check:=0
	For Local i:=1 To rounds
		Local line:="item"+i+"="+(i Mod 97)+";"
		Local at:=line.Find( "=" )
		Local value:=line.Slice( at+1 )
		If value="7;" check+=1000
		check=(check+at+value.Length) Mod 1000003
	Next
	Return check
End

Function Main()
	Print Run( 1000000 )
End
