#Import "<std>"
Using std..
Function Main()
	Local s:=New IntStack( New Int[]( 100 ) ),m:=New StringMap<Int>
	s[0]*=1.5
	m["a"]=7
	m["a"]-=0.5
	Print s[0]+" "+m["a"]
End
