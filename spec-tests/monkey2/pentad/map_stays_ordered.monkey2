#Import "<std>"
Using std..

Function Main()
	Local map:=New IntMap<Int>,present:=New Bool[101],seed:=1
	For Local i:=1 To 2000
		seed=(seed*1237+7919) Mod 1000003
		Local key:=seed Mod 101
		If present[key] Assert( map.Remove( key ) ) Else Assert( map.Add( key,-key ) )
		present[key]=Not present[key]
	Next
	Local keys:=map.Keys.All(),count:=0
	For Local key:=0 To 100
		Assert( map.Contains( key )=present[key] )
		If Not present[key] Continue
		Assert( keys.Current=key And map[key]=-key )
		keys.Bump()
		count+=1
	Next
	Print keys.AtEnd And count=map.Count()
End
