' Counting scattered integer keys in a map. Monkey2's keeps its keys in order.
#Import "<std>"
Using std..

Function Run:Int( rounds:Int )
	Local counts:=New IntMap<Int>,seed:=1,check:=0
	For Local i:=1 To rounds
		seed=(seed*1237+7919) Mod 1000003
		Local key:=seed Mod 5000*7919+1
		Local count:=counts[key]+1
		counts[key]=count
		check=(check+count) Mod 1000003
	Next
	Return check
End

Function Main()
	Print Run( 3000000 )
End
