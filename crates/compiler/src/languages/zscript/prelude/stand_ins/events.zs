version "4.15.1"

// Event handlers, as MAPINFO lists them. An event that is sent arrives at once.

// The static ones first, and each kind by its `Order`.
Array<StaticEventHandler> _handlers;

void _RegisterHandlers()
{
	Array<String> names;
	_GameInfoList("eventhandlers", names);
	_GameInfoList("map.eventhandlers", names);
	for (int ofLevel = 0; ofLevel < 2; ofLevel++)
	{
		int first = _handlers.Size();
		foreach (listed : names)
		{
			class<StaticEventHandler> kind = listed;
			if (!kind) ThrowAbortException("MAPINFO lists the event handler `%s`, and there is none", listed);
			if ((kind is "EventHandler") != ofLevel || _HandlerOf(kind)) continue;
			let made = StaticEventHandler(new(kind));
			made.OnRegister();
			int place = first;
			while (place < _handlers.Size() && _handlers[place]._order <= made._order) place++;
			_handlers.Insert(place, made);
		}
		if (!ofLevel) foreach (handler : _handlers) if (_IfDeclared) handler.OnEngineInitialize();
	}
	foreach (handler : _handlers) if (_IfDeclared) handler.NewGame();
}

StaticEventHandler _HandlerOf(class<StaticEventHandler> kind)
{
	foreach (handler : _handlers) if (handler && handler.GetClass() == kind) return handler;
	return null;
}

WorldEvent _EventOf(Actor subject, Actor inflictor = null)
{
	let made = new("WorldEvent");
	made.Thing = subject;
	if (_IfDeclared) made.Inflictor = inflictor;
	return made;
}

ConsoleEvent _ConsoleEvent(String text, int a, int b, int c)
{
	_MakeWorld();
	let made = new("ConsoleEvent");
	made.Name = text;
	made.Args[0] = a;
	made.Args[1] = b;
	made.Args[2] = c;
	return made;
}

extend class StaticEventHandler
{
	int _order;

	static StaticEventHandler _Find(class<StaticEventHandler> kind)
	{
		_MakeWorld();
		return kind is "EventHandler" ? null : _HandlerOf(kind);
	}

	void _SetOrder(int wanted)
	{
		_order = wanted;
		Order = wanted;
	}
}

extend class EventHandler
{
	static StaticEventHandler _Find(class<StaticEventHandler> kind)
	{
		_MakeWorld();
		return kind is "EventHandler" ? _HandlerOf(kind) : null;
	}

	static void _SendNetworkEvent(String text, int a, int b, int c)
	{
		let sent = _ConsoleEvent(text, a, b, c);
		foreach (handler : _handlers) if (handler) handler.NetworkProcess(sent);
	}

	static void _SendInterfaceEvent(int player, String text, int a, int b, int c)
	{
		let sent = _ConsoleEvent(text, a, b, c);
		sent.Player = -1;
		foreach (handler : _handlers) if (handler && player == 0) handler.InterfaceProcess(sent);
	}
}
