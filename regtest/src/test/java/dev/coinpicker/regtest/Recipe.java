package dev.coinpicker.regtest;

import com.google.common.base.Throwables;
import com.google.common.collect.MoreCollectors;
import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** A class from the manual, which tests can reach only by reflection. */
record Recipe(Class<?> type) {
  static Recipe compile(String name, Path folder) throws Exception {
    return new Recipe(Snippet.containing("class " + name + " ").compile(folder));
  }

  Object create(Object... args) throws Exception {
    return unwrapping(() -> type.getConstructors()[0].newInstance(args));
  }

  /** The target is null for a static method. */
  Object call(Object target, String method, Object... args) throws Exception {
    return unwrapping(() -> named(type, method).invoke(target, args));
  }

  Object constant(String name) throws Exception {
    return type.getField(name).get(null);
  }

  /** Implements its only nested interface by an object's methods of the same names. */
  Object implement(Object by) {
    return Reflection.newProxy(
        type.getDeclaredClasses()[0],
        (proxy, method, args) ->
            unwrapping(() -> named(by.getClass(), method.getName()).invoke(by, args)));
  }

  private static Method named(Class<?> owner, String name) {
    return Arrays.stream(owner.getDeclaredMethods())
        .filter(method -> method.getName().equals(name))
        .collect(MoreCollectors.onlyElement());
  }

  private static Object unwrapping(Callable<Object> call) throws Exception {
    try {
      return call.call();
    } catch (InvocationTargetException e) {
      Throwables.throwIfInstanceOf(e.getCause(), Exception.class);
      Throwables.throwIfUnchecked(e.getCause());
      throw e;
    }
  }
}
